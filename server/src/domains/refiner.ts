/**
 * The costly domains at work. Each question is answered on a slice of the computation behind it: first a small one,
 * which is quick and hides what does not matter, then larger ones.
 */
import { coefficientOf } from '../numeric/linear-form';
import { equalValues, hasNumbers, isConstant } from '../numeric/value';
import type { TermBuilder } from '../terms/builder';
import { isNarrow } from '../terms/linearise';
import type { Path } from '../terms/path';
import { isFinite, recentRelations, valueOf } from '../terms/ranges';
import type { Term } from '../terms/term';
import type { CaseDomain } from './case-domain';
import { OCTAGONS } from './octagon/domain';
import { OCTAGON_PACKS } from './octagon/pack';
import { relativesOf } from './packs/ancestry';
import { PackChooser } from './packs/choice';
import { PackedInvariants } from './packs/loop-packs';
import type { PackDomain } from './packs/pack-domain';
import { boundTarget } from './partition/extremes';
import { refutes } from './partition/refutation';
import { POLYHEDRA } from './polyhedron/domain';
import { MAGNITUDES } from './polyhedron/magnitudes';
import { POLYHEDRON_PACKS } from './polyhedron/pack';
import type { Bound, LoopPacks, Refiner, Snapshot, TermConstraint } from './refinement';
import type { Slice } from './slice/graph';
import { type Question, termsOf } from './slice/selection';
import { SLOPES } from './slope/domain';
import { Workbench } from './workbench';

/** In the order in which they run. The polyhedra use the orders that the octagons have found. */
const DOMAINS: readonly CaseDomain[] = [SLOPES, OCTAGONS, MAGNITUDES, POLYHEDRA];
const PACK_DOMAINS: readonly PackDomain[] = [OCTAGON_PACKS, POLYHEDRON_PACKS];

/** About a statement, a block and a few functions. */
const SIZES_TO_REFUTE = [12, 40, 160];
const SIZES_TO_BOUND = [16, 40, 120];
/** A range is not sought on a slice if the next one has no more nodes than this. */
const FEW_NODES = 40;
/** A proof removes an alarm, so it may cost more than a range. */
const STEPS_TO_REFUTE = 120_000;
const STEPS_TO_BOUND = 30_000;
/** A hover must not keep the user waiting. */
const STEPS_TO_RELATE = 2000;
const MOST_RELATIVES = 3;
/** When a slice has shrunk a range to this share of its width, no larger one is tried. */
const DECISIVE_SHRINK = 1 / 4;

function sameSum(a: TermConstraint['terms'], b: TermConstraint['terms']): boolean {
  return (
    a.length === b.length &&
    a.every(({ term, coefficient }, at) => term === b[at].term && coefficient === b[at].coefficient)
  );
}

/** Of a sum of inputs with fixed weights, which no test relates, the linear form has said all. */
function isPlainSum({ form }: Term, { tests }: Slice): boolean {
  const isInput = (atom: Term): boolean => atom.definition.kind === 'head' || atom.definition.kind === 'opaque';
  return (
    form.atoms.every((atom) => isInput(atom) && isNarrow(coefficientOf(form, atom))) &&
    tests.every((test) => test.kind === 'within' && test.node.rule.kind !== 'fork')
  );
}

class SlicingRefiner implements Refiner {
  constructor(
    private readonly bench: Workbench,
    private readonly packDomains: readonly PackDomain[],
  ) {}

  refutes(path: Path, before: Path): boolean {
    if (this.isIdle) return false;
    const slices = this.slicesFor({ path, targets: [], doubted: path.conditionsSince(before) }, SIZES_TO_REFUTE);
    return refutes(this.bench.tools, slices, this.bench.budget(STEPS_TO_REFUTE));
  }

  bound(term: Term, path: Path): Bound {
    let bound: Bound = { value: valueOf(term, path), by: [] };
    if (this.isIdle || isConstant(bound.value) || term.type.kind === 'pointer') return bound;
    const budget = this.bench.budget(STEPS_TO_BOUND);
    const all = this.slicesFor({ path, targets: [term], doubted: [] }, SIZES_TO_BOUND);
    const slices = all.filter((_, at) => at === all.length - 1 || all[at + 1].nodes.length > FEW_NODES);
    for (const [at, slice] of slices.entries()) {
      if (budget.isSpent || !hasNumbers(bound.value) || isPlainSum(term, slice)) continue;
      const { value, by } = boundTarget(this.bench.tools, slice, bound.value, budget.part(1 / (slices.length - at)));
      const isDecisive = value.hi - value.lo < DECISIVE_SHRINK * (bound.value.hi - bound.value.lo);
      if (!equalValues(value, bound.value)) bound = { value, by: [...new Set([...bound.by, ...by])].sort() };
      if (isDecisive) break;
    }
    return bound;
  }

  relate(term: Term, others: readonly Term[], path: Path): TermConstraint[] {
    const isNumber = (each: Term): boolean => isFinite(valueOf(each, path)) && !isConstant(valueOf(each, path));
    if (term.type.kind === 'pointer' || !isNumber(term)) return [];
    const relatives = relativesOf(term, others.filter(isNumber), recentRelations(path).map(termsOf));
    if (relatives.length === 0 || this.packDomains.length === 0) return [];
    const pack = [term, ...relatives.slice(0, MOST_RELATIVES)];
    const cases = this.bench.casesOf({ terms: pack, path }, this.bench.budget(STEPS_TO_RELATE));
    if (!cases?.length) return [];
    const found: TermConstraint[] = [];
    for (const domain of this.packDomains) {
      for (const { coefficients, bound } of domain.relate(cases, this.bench.budget(STEPS_TO_RELATE))) {
        const terms = pack
          .map((each, at) => ({ term: each, coefficient: coefficients[at] }))
          .filter(({ coefficient }) => coefficient !== 0);
        const isNew = !found.some((known) => sameSum(known.terms, terms));
        if (coefficients[0] !== 0 && isNew) found.push({ domain: domain.name, terms, bound });
      }
    }
    return found;
  }

  packs(entry: Snapshot, heads: Snapshot, ends: Snapshot, doubts: readonly Term[], firstId = 0): LoopPacks | null {
    const chooser = new PackChooser(heads, ends, doubts, firstId);
    return PackedInvariants.start(this.bench, this.packDomains, chooser, { entry, heads, ends });
  }

  private get isIdle(): boolean {
    return this.bench.tools.domains.length === 0 && this.bench.tools.splits.size === 0;
  }

  private slicesFor(question: Question, sizes: readonly number[]): Slice[] {
    const slices: Slice[] = [];
    for (const size of sizes) if (!slices.at(-1)?.isComplete) slices.push(this.bench.slice(question, size));
    return slices;
  }
}

export function createRefiner(
  builder: TermBuilder,
  disabled: ReadonlySet<string>,
  step: (work: number) => void,
): Refiner {
  const domains = DOMAINS.filter(({ name }) => !disabled.has(name));
  const splits = new Set((['partitioning', 'slopes'] as const).filter((name) => !disabled.has(name)));
  const packDomains = PACK_DOMAINS.filter(({ name }) => !disabled.has(name));
  return new SlicingRefiner(new Workbench(builder, { domains, splits }, step), packDomains);
}
