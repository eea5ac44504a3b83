/** The relational invariants of a loop, each on a small pack of its cells. */
import type { Path } from '../../terms/path';
import type { Term } from '../../terms/term';
import { ModeInvariant } from '../partition/mode-invariant';
import type { LoopPacks, Snapshot } from '../refinement';
import type { Workbench } from '../workbench';
import { type Member, PackChooser } from './choice';
import type { PackDomain, PackInvariant } from './pack-domain';
import { ShapeInvariant } from './shape-invariant';

interface Pack {
  readonly members: readonly Member[];
  readonly invariant: PackInvariant;
}

function project({ terms, path }: Snapshot, members: readonly Member[]): Snapshot {
  return { terms: members.map((member) => (typeof member === 'number' ? terms[member] : member)), path };
}

class PackedInvariants implements LoopPacks {
  constructor(private packs: readonly Pack[]) {}

  assume({ terms, path }: Snapshot): Path {
    return this.packs.reduce(
      (before, { members, invariant }) => invariant.assume(project({ terms, path: before }, members)),
      path,
    );
  }

  advance(_: Snapshot, ends: Snapshot): boolean {
    const outcomes = this.packs.map(({ members, invariant }) => invariant.advance(project(ends, members)));
    this.packs = this.packs.filter((_, at) => outcomes[at] !== 'lost');
    return outcomes.every((outcome) => outcome === 'held');
  }

  narrow(_: Snapshot, ends: Snapshot): boolean {
    return this.packs.map(({ members, invariant }) => invariant.narrow(project(ends, members))).includes(true);
  }
}

export function startPacks(
  bench: Workbench,
  domains: readonly PackDomain[],
  { entry, heads, ends, firstId }: Record<'entry' | 'heads' | 'ends', Snapshot> & { readonly firstId: number },
  doubts: readonly Term[],
): LoopPacks | null {
  const chooser = new PackChooser(heads, ends, doubts, firstId);
  const packs: Pack[] = [];
  for (const members of bench.tools.splits.has('partitioning') ? chooser.modePacks() : []) {
    const invariant = ModeInvariant.start(
      bench,
      project(entry, members),
      project(heads, members),
      project(ends, members),
    );
    if (invariant !== null) packs.push({ members, invariant });
  }
  // The order of a table gives the order of the indices that a search for a key keeps.
  const isSearch = doubts.length === 0 && packs.some(({ members }) => typeof members[1] !== 'number');
  for (const wanted of domains.length > 0 && !isSearch ? chooser.shapePacks() : []) {
    for (const domain of domains) {
      const members = wanted.slice(0, domain.mostVariables);
      const start = project(entry, members);
      if (domain.needsCounter && !start.terms.some(({ type }) => type.kind === 'int')) continue;
      const invariant = ShapeInvariant.start(bench, domain, start);
      if (invariant !== null) packs.push({ members, invariant });
    }
  }
  return packs.length > 0 ? new PackedInvariants(packs) : null;
}
