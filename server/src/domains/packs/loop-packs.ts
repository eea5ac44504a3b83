/** The relational invariants of a loop, each on a small pack of its cells. */
import type { IntType } from '../../numeric/formats';
import type { Path } from '../../terms/path';
import type { Term } from '../../terms/term';
import { ModeInvariant } from '../partition/mode-invariant';
import type { LoopPacks, Snapshot } from '../refinement';
import type { Workbench } from '../workbench';
import type { Member, PackChooser } from './choice';
import type { PackDomain, PackInvariant, Turn } from './pack-domain';
import { ShapeInvariant } from './shape-invariant';

/** Holds the difference of any two integers of up to 32 bits. */
const DIFFERENCE: IntType = { kind: 'int', bits: 48, signed: true, name: 'difference' };

interface Pack {
  readonly members: readonly Member[];
  readonly invariant: PackInvariant;
}

export class PackedInvariants implements LoopPacks {
  private packs: Pack[] = [];

  private constructor(private readonly bench: Workbench) {}

  /** Null when no pack is worth keeping. */
  static start(bench: Workbench, domains: readonly PackDomain[], chooser: PackChooser, turn: Turn): LoopPacks | null {
    const invariants = new PackedInvariants(bench);
    const add = (members: readonly Member[], start: (own: Turn) => PackInvariant | null): void => {
      const [entry, heads, ends] = [turn.entry, turn.heads, turn.ends].map((each) => invariants.project(each, members));
      const invariant = start({ entry, heads, ends });
      if (invariant !== null) invariants.packs.push({ members, invariant });
    };
    const modes = bench.tools.splits.has('partitioning') ? chooser.modePacks() : [];
    for (const members of modes) add(members, (own) => ModeInvariant.start(bench, own));
    for (const wanted of domains.length > 0
      ? chooser.shapePacks(modes.filter((pack) => chooser.isSearch(pack)).flat())
      : []) {
      for (const domain of domains) {
        const members = wanted.slice(0, domain.mostVariables);
        if (domain.needsCounter && !members.some((member) => chooser.isInteger(member))) continue;
        add(members, ({ entry }) => ShapeInvariant.start(bench, domain, entry));
      }
    }
    return invariants.packs.length > 0 ? invariants : null;
  }

  assume({ terms, path }: Snapshot): Path {
    return this.packs.reduce(
      (before, { members, invariant }) => invariant.assume(this.project({ terms, path: before }, members)),
      path,
    );
  }

  advance(heads: Snapshot, ends: Snapshot): boolean {
    const outcomes = this.packs.map(({ members, invariant }) =>
      invariant.advance(this.project(ends, members), this.project(heads, members)),
    );
    this.packs = this.packs.filter((_, at) => outcomes[at] !== 'lost');
    return outcomes.every((outcome) => outcome === 'held');
  }

  narrow(_: Snapshot, ends: Snapshot): boolean {
    return this.packs.map(({ members, invariant }) => invariant.narrow(this.project(ends, members))).includes(true);
  }

  private project({ terms, path }: Snapshot, members: readonly Member[]): Snapshot {
    const { builder } = this.bench;
    const termOf = (member: Member): Term => {
      if (typeof member === 'number') return terms[member];
      if (!('cells' in member)) return member;
      const widened = member.cells.map(
        (cell) => builder.apply({ kind: 'convert' }, DIFFERENCE, [terms[cell]], path).term,
      );
      return builder.apply({ kind: 'arithmetic', operator: '-', fused: 0 }, DIFFERENCE, widened, path).term;
    };
    return { terms: members.map(termOf), path };
  }
}
