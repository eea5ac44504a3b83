/**
 * The costly domains at work. Each question is answered on a slice of the computation behind it: first a small one,
 * which is quick and hides what does not matter, then larger ones.
 */
import { equalValues, hasNumbers, isConstant } from '../numeric/value';
import type { TermBuilder } from '../terms/builder';
import type { Path } from '../terms/path';
import { isFinite, recentRelations, valueOf } from '../terms/ranges';
import type { Term } from '../terms/term';
import { Budget } from './budget';
import type { CaseDomain } from './case-domain';
import { OCTAGONS } from './octagon/domain';
import { OCTAGON_PACKS } from './octagon/pack';
import { choosePacks, relativesOf } from './packs/choice';
import { PackedInvariants, type PackTools } from './packs/loop-packs';
import type { Cases, PackDomain } from './packs/pack-domain';
import { Search, type Tools } from './partition/search';
import { POLYHEDRA } from './polyhedron/domain';
import { MAGNITUDES } from './polyhedron/magnitudes';
import { POLYHEDRON_PACKS } from './polyhedron/pack';
import type { Bound, LoopPacks, Refiner, Snapshot, TermConstraint } from './refinement';
import type { Slice } from './slice/graph';
import { type Question, termsOf } from './slice/selection';
import { sliceFor } from './slice/slicing';
import { View } from './slice/view';
import { SLOPES } from './slope/domain';

/** The cheapest first. */
const DOMAINS: readonly CaseDomain[] = [SLOPES, OCTAGONS, MAGNITUDES, POLYHEDRA];
const PACK_DOMAINS: readonly PackDomain[] = [OCTAGON_PACKS, POLYHEDRON_PACKS];

/** About a statement, a block and a few functions. */
const SLICE_SIZES = [12, 40, 160];
/** A step is roughly one operation on ranges. A proof removes an alarm, so it may cost more than a range. */
const STEPS_TO_REFUTE = 120_000;
const STEPS_TO_BOUND = 20_000;
const STEPS_FOR_A_PACK = 40_000;
const PACK_SLICE_SIZE = 40;
/** The ways through a turn that are told apart for a pack. */
const MOST_CASES = 12;
/** The engine is told of work in lots of this many steps. */
const STEPS_PER_REPORT = 500;

function sameSum(a: TermConstraint['terms'], b: TermConstraint['terms']): boolean {
  return (
    a.length === b.length &&
    a.every(({ term, coefficient }, at) => term === b[at].term && coefficient === b[at].coefficient)
  );
}

class SlicingRefiner implements Refiner, PackTools {
  private unreported = 0;

  constructor(
    private readonly builder: TermBuilder,
    private readonly tools: Tools,
    private readonly packDomains: readonly PackDomain[],
    private readonly step: (work: number) => void,
  ) {}

  refutes(path: Path, before: Path): boolean {
    if (this.isIdle) return false;
    const budget = this.budgetOf(STEPS_TO_REFUTE);
    const slices = this.slicesFor({ path, targets: [], doubted: path.conditionsSince(before) });
    // A real error is best seen on the largest slice, and then no search need be made at all.
    if (new Search(this.tools, budget).seemsInhabited(slices[slices.length - 1].slice)) return false;
    return slices.some(({ slice, share }) => new Search(this.tools, budget.part(share)).refutes(slice));
  }

  bound(term: Term, path: Path): Bound {
    const cheap = valueOf(term, path);
    if (this.isIdle || isConstant(cheap) || !hasNumbers(cheap) || term.type.kind === 'pointer')
      return { value: cheap, by: [] };
    const budget = this.budgetOf(STEPS_TO_BOUND);
    let bound: Bound = { value: cheap, by: [] };
    for (const { slice, share } of this.slicesFor({ path, targets: [term], doubted: [] })) {
      const search = new Search(this.tools, budget.part(share));
      const value = search.rangeOfTarget(slice, bound.value);
      if (!equalValues(value, bound.value))
        bound = { value, by: [...new Set([...bound.by, ...search.helpers])].sort() };
      if (budget.isSpent || !hasNumbers(value)) break;
    }
    return bound;
  }

  relate(term: Term, others: readonly Term[], path: Path): TermConstraint[] {
    const isNumber = (each: Term): boolean => isFinite(valueOf(each, path)) && !isConstant(valueOf(each, path));
    if (term.type.kind === 'pointer' || !isNumber(term)) return [];
    const relatives = relativesOf(term, others.filter(isNumber), recentRelations(path).map(termsOf));
    const found: TermConstraint[] = [];
    for (const domain of relatives.length > 0 ? this.packDomains : []) {
      const budget = this.budget();
      const pack = [term, ...relatives].slice(0, domain.mostVariables);
      const cases = this.casesOf(pack, path, budget);
      for (const { coefficients, bound } of cases?.length ? domain.relate(cases, budget) : []) {
        const terms = pack
          .map((each, at) => ({ term: each, coefficient: coefficients[at] }))
          .filter(({ coefficient }) => coefficient !== 0);
        if (coefficients[0] !== 0 && !found.some((known) => sameSum(known.terms, terms)))
          found.push({ domain: domain.name, terms, bound });
      }
    }
    return found;
  }

  packs(entry: Snapshot, heads: Snapshot, ends: Snapshot, doubts: readonly Term[]): LoopPacks | null {
    const invariants = new PackedInvariants(this);
    for (const cells of this.packDomains.length > 0 ? choosePacks(heads, ends, doubts) : []) {
      for (const domain of this.packDomains) invariants.add(domain, cells, entry);
    }
    return invariants.isEmpty ? null : invariants;
  }

  budget(): Budget {
    return this.budgetOf(STEPS_FOR_A_PACK);
  }

  casesOf(targets: readonly Term[], path: Path, budget: Budget): Cases | null {
    const slice = sliceFor({ path, targets, doubted: [] }, PACK_SLICE_SIZE, this.builder.settings.rounding);
    const cases = new Search(this.tools, budget.part(1 / 2))
      .partition(slice, MOST_CASES)
      .map((state) => new View(state));
    return cases.every((view) => slice.targets.every((target) => view.isNumber(target))) ? cases : null;
  }

  private get isIdle(): boolean {
    return this.tools.domains.length === 0 && this.tools.splits.size === 0;
  }

  private budgetOf(steps: number): Budget {
    return new Budget(steps, (spent) => {
      this.unreported += spent;
      if (this.unreported < STEPS_PER_REPORT) return;
      const work = Math.round(this.unreported);
      this.unreported = 0;
      this.step(work);
    });
  }

  /** Each with the share of the remaining budget that it may take. */
  private slicesFor(question: Question): { slice: Slice; share: number }[] {
    const slices: Slice[] = [];
    for (const size of SLICE_SIZES) {
      if (!slices.at(-1)?.isComplete) slices.push(sliceFor(question, size, this.builder.settings.rounding));
    }
    return slices.map((slice, at) => ({ slice, share: 1 / (slices.length - at) ** 2 }));
  }
}

export function createRefiner(
  builder: TermBuilder,
  disabled: ReadonlySet<string>,
  step: (work: number) => void,
): Refiner {
  const domains = DOMAINS.filter(({ name }) => !disabled.has(name));
  const packDomains = PACK_DOMAINS.filter(({ name }) => !disabled.has(name));
  const splits = new Set((['partitioning', 'slopes'] as const).filter((name) => !disabled.has(name)));
  return new SlicingRefiner(builder, { domains, splits }, packDomains, step);
}
