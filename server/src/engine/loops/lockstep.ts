/** Cells that are only ever added to move together: a weighted sum of them changes by that of their increments in each turn. */
import { add, hull, includes, mul, point, type Interval } from '../../numeric/interval';
import type { Relation, Term } from '../../terms/term';
import type { Head } from './head';
import type { Turn } from './turn';

/** What each member gains in one turn. */
export type Lockstep = ReadonlyMap<Head, Interval>;

const MOST_MEMBERS = 32;

/** Floats take part only in a retry: their rounding error follows their range, which costs passes. */
export function findLockstep({ heads, frame, horizon }: Turn): Lockstep {
  const members = heads.flatMap((head) => {
    const { cell, solution } = head;
    const wanted =
      cell.object.kind !== 'clock' &&
      cell.count === 1 &&
      (cell.type.kind !== 'float' || frame.strategy.targets !== null);
    return wanted && solution?.perTurn !== undefined ? [[head, solution.perTurn] as const] : [];
  });
  return new Map(members.length > 1 && horizon.steps > 0 ? members.slice(0, MOST_MEMBERS) : []);
}

/** Whether a pass that took `assumed` for granted has confirmed it, and found no more. */
export function confirms(assumed: Lockstep, found: Lockstep): boolean {
  return (
    assumed.size === found.size &&
    [...assumed].every(([head, gain]) => found.has(head) && includes(gain, found.get(head) as Interval))
  );
}

/** Makes it an invariant of the present pass's heads. */
export function relateLockstep(lockstep: Lockstep, steps: number): void {
  const members = [...lockstep];
  const sum = (weights: readonly Interval[], part: (member: (typeof members)[number]) => Interval): Interval =>
    members.reduce((total, member, index) => add(total, mul(weights[index], part(member))), point(0));
  const heads: Term[] = members.map(([head]) => head.term);
  const relation: Relation = {
    heads,
    range: (weights) =>
      add(
        sum(weights, ([head]) => head.entryValue),
        mul(
          hull(
            point(0),
            sum(weights, ([, gain]) => gain),
          ),
          { lo: 0, hi: steps },
        ),
      ),
  };
  for (const { definition } of heads) if (definition.kind === 'head') definition.relations.push(relation);
}
