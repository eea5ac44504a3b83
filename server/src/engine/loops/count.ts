/** Proves how many turns a loop can make: a cell that every turn moves one way can only go as far as its range. */
import { hull, type Interval } from '../../numeric/interval';
import { evaluateForm, subtractForms } from '../../numeric/linear-form';
import { divUp, subUp } from '../../numeric/rounding';
import { basesOf } from '../../terms/pointers';
import { isFinite, resolve, valueOf } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import { CLOCK } from '../run/clock';
import { casesOf, mayHaveWrapped, type Case } from './cases';
import type { Head } from './head';
import type { Horizon } from './horizon';
import type { Component, Turn } from './turn';

function casesFor(turn: Turn, head: Head): Case[] | null {
  return casesOf(
    turn.frame,
    [head.end],
    turn.path,
    (atom) => atom.carried && atom.id > head.term.id && !mayHaveWrapped(atom, turn.path),
  );
}

function incrementIn(head: Head, { forms, path }: Case): Interval {
  return evaluateForm(subtractForms(forms[0], head.term.form), (atom: Term) => valueOf(atom, path));
}

/** What a turn adds to the head; null where that cannot be told. */
export function incrementOf(turn: Turn, head: Head): Interval | null {
  if (!isFinite(head.range) || basesOf(head.range).length > 1 || head.cell.count > 1) return null;
  const increments = casesFor(turn, head)
    ?.map((each) => incrementIn(head, each))
    .filter(({ lo, hi }) => lo <= hi);
  return increments === undefined || increments.length === 0 ? null : increments.reduce(hull);
}

/** Infinity where the head does not count the turns. */
export function stepsCountedBy(turn: Turn, head: Head): number {
  const end = valueOf(head.end, turn.path);
  const { lo = 0, hi = 0 } = incrementOf(turn, head) ?? {};
  const steps =
    lo > 0
      ? divUp(subUp(end.hi, head.entryValue.lo), lo)
      : hi < 0
        ? divUp(subUp(head.entryValue.hi, end.lo), -hi)
        : Infinity;
  return Math.max(0, Math.floor(steps));
}

/** Where some turns do not tick, cells that those turns leave alone are still bounded by the clock. */
export function stepsFor(turn: Turn, { heads }: Component): Pick<Horizon, 'steps' | 'paced'> {
  const { horizon, frame } = turn;
  const clock = horizon.role === 'clock' && !horizon.paced ? turn.heads.find((head) => head.cell === CLOCK) : undefined;
  const idle = clock && casesFor(turn, clock)?.filter((each) => incrementIn(clock, each).lo < 1);
  if (clock === undefined || !idle?.every(({ path }) => heads.every((head) => resolve(head.end, path) === head.term)))
    return horizon;
  return { steps: Math.min(horizon.steps, frame.context.maxClock - clock.entryValue.lo), paced: true };
}
