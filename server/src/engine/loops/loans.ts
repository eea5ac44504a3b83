/**
 * A filter that runs over a block of samples in an inner loop. If the outer loop only hands its state from the end of
 * one block to the start of the next, the two loops are one run of the filter, from where the outer one started.
 * The inner loop takes that on loan, and the outer one checks it after the pass.
 */
import type { Value } from '../../numeric/value';
import type { Term } from '../../terms/term';
import type { State } from '../memory/state';
import type { Frame } from '../run/frame';
import type { Head } from './head';

export interface Loan {
  readonly start: Value;
  /** By the state in which each inner loop was entered. */
  readonly borrowers: Map<State, Head>;
}

/** Offers the head's start to inner loops, if the last pass suggests that one will hand it back. */
export function offerLoan(frame: Frame, head: Head): void {
  if (head.lends === true) frame.loans.set(head.term, { start: head.entryValue, borrowers: new Map() });
}

/** Where the outer loop started these heads; null unless it lends them all. */
export function borrowStarts(frame: Frame, heads: readonly Head[], entry: State): Value[] | null {
  const loans = heads.flatMap((head) => frame.loans.get(head.entry) ?? []);
  if (loans.length < heads.length || new Set(loans).size < heads.length) return null;
  loans.forEach(({ borrowers }, index) => borrowers.set(entry, heads[index]));
  return loans.map(({ start }) => start);
}

/** False if the pass must be made again, with or without the loan. */
export function settleLoan(frame: Frame, head: Head): boolean {
  const borrowers = [...(frame.loans.get(head.term)?.borrowers.values() ?? [])];
  if (head.lends === null && comesBack(head.end, head.term)) head.lends = true;
  else if (borrowers.length > 1 || borrowers.some(({ term }) => term !== head.end)) head.lends = false;
  else return true;
  return false;
}

function comesBack({ definition }: Term, start: Term): boolean {
  return definition.kind === 'head' && definition.sources[0] === start && definition.relations.length > 0;
}
