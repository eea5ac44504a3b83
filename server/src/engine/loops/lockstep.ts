/** Cells that are only ever added to move together: a weighted sum of them changes by that of their increments in each turn. */
import { add, hull, includes, mul, point, type Interval } from '../../numeric/interval';
import { addScaled, divideForm, negateForm, subtractForms } from '../../numeric/linear-form';
import { Path } from '../../terms/path';
import type { Form, Relation, Term } from '../../terms/term';
import type { Head } from './head';
import type { Turn } from './turn';

/** What each member gains in one turn. */
export type Lockstep = ReadonlyMap<Head, Interval>;

const MOST_MEMBERS = 32;
const MOST_TIED = 4;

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

/** Ties each member to one that counts the turns, so that a test of the counter also bounds a pointer that walks with it. */
export function assumeLockstep(lockstep: Lockstep, start: Path): Path {
  const counts = ([{ tested }, { lo, hi }]: [Head, Interval]): boolean => tested && lo === hi && lo !== 0;
  const [counter, step] = [...lockstep].find(counts) ?? [];
  if (counter === undefined || step === undefined) return start;
  const moved = ({ term, entry }: Head): Form => subtractForms(term.form, entry.form);
  const turns = divideForm(moved(counter), step.lo, step.hi);
  let path = start;
  for (const [head, { lo, hi }] of [...lockstep].filter(([member]) => member !== counter).slice(0, MOST_TIED)) {
    for (const form of [addScaled(moved(head), turns, -hi), addScaled(negateForm(moved(head)), turns, lo)]) {
      if (Number.isFinite(lo) && Number.isFinite(hi)) path = new Path(path, { kind: 'linear', form }, path.facts);
    }
  }
  return path;
}
