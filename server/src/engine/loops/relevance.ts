/** Which heads of a loop are worth the costly domains, given the alarms that a retry is to remove. */
import { coefficientOf } from '../../numeric/linear-form';
import { includesValue, isConstant } from '../../numeric/value';
import { isNarrow } from '../../terms/linearise';
import { valueOf } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import { keyOf } from '../findings/log';
import type { Invariant } from './fixpoint';
import type { Head } from './head';
import type { Turn } from './turn';

/** Without a doubt to aim at, an integer no wider than this is best left to the packs. */
const WIDEST_INDEX = 256;

/** The terms of the alarms to remove. Null if this loop cannot bear on any, and empty if they may come after it. */
function doubtsIn({ log, exits }: Invariant, { frame }: Turn): Term[] | null {
  const terms = log.doubts
    .filter(({ location }) => frame.strategy.targets?.has(keyOf(location)))
    .flatMap((doubt) => doubt.terms);
  return terms.length > 0 || exits.size > 0 ? terms : null;
}

function headsBehind(doubts: readonly Term[], turn: Turn): Head[] {
  const relevant = new Set(doubts.length > 0 ? doubts : turn.heads.map((head) => head.term));
  for (const term of relevant) for (const source of turn.sourcesOf(term)) relevant.add(source);
  return turn.heads.filter((head) => relevant.has(head.term) && isRelatable(head));
}

export function headsToRefine(invariant: Invariant, turn: Turn): Head[] {
  const doubts = doubtsIn(invariant, turn);
  const isIndex = ({ range, cell }: Head): boolean => cell.type.kind === 'int' && range.hi - range.lo <= WIDEST_INDEX;
  return doubts === null ? [] : headsBehind(doubts, turn).filter((head) => doubts.length > 0 || !isIndex(head));
}

/** The doubts to choose packs for; null where relations among the heads cannot help. */
export function doubtsToRelate(invariant: Invariant, turn: Turn): Term[] | null {
  const doubts = doubtsIn(invariant, turn);
  if (doubts === null || invariant.exits.size > 0) return doubts;
  // A value that follows nothing but the inputs has nothing to be related to.
  const isFree = ({ end }: Head): boolean =>
    isLinear(end) && end.form.atoms.every((atom) => atom.definition.kind !== 'merge');
  const combines = doubts.some((term) => term.form.atoms.filter((atom) => atom.carried).length > 1);
  const behind = headsBehind(doubts, turn);
  return behind.length > 0 && behind.every(isFree) && !combines ? null : doubts;
}

/** The clock is left out, or the first error to come would bound it and so hide the time of the next. */
export function isRelatable({ cell }: Head): boolean {
  return cell.type.kind !== 'pointer' && cell.object.kind !== 'clock';
}

/** Whether the solvers have seen all that there is to see in it. */
export function isLinear({ form }: Term): boolean {
  const isPlain = ({ definition, carried }: Term): boolean =>
    definition.kind === 'head' || (!carried && definition.kind !== 'operation');
  return form.atoms.every((atom) => isPlain(atom) && isNarrow(coefficientOf(form, atom)));
}

/** A flag such as `started`, or a cell that has no value before the loop. */
export function isSetByFirstTurn({ entryValue, end, cell }: Head, { path }: Turn): boolean {
  const later = valueOf(end, path);
  return (
    (entryValue.nan && !later.nan) ||
    (cell.type.kind === 'int' && isConstant(later) && !includesValue(later, entryValue))
  );
}
