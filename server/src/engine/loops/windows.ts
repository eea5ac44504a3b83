/**
 * Moving sums of integers. A turn takes from the total what it takes from the buffer, so the total less all the
 * entries keeps its first value. It is one equality, but on too many variables for a convex hull to find.
 */
import { add, hull, includes, magnitude, mul, point, sub, type Interval } from '../../numeric/interval';
import {
  addForms,
  atomForm,
  constantForm,
  evaluateForm,
  negateForm,
  shiftForm,
  subtractForms,
} from '../../numeric/linear-form';
import { fullRange, includesValue, isConstant, makeValue } from '../../numeric/value';
import { assumeWithin } from '../../terms/assume';
import { Path } from '../../terms/path';
import { resolve, valueOf } from '../../terms/ranges';
import { operationOf, type Form, type Term } from '../../terms/term';
import type { Cell } from '../memory/objects';
import type { State } from '../memory/state';
import { lastStoreIn, readsWhere } from '../memory/table-reads';
import type { Frame } from '../run/frame';
import { casesOf } from './cases';
import type { Head } from './head';
import type { Turn } from './turn';

export interface Window {
  readonly total: Head;
  readonly entries: readonly Head[];
  /** The total less the entries. */
  readonly balance: Interval;
}

/** What a pass takes for granted of each entry: that `total` less it lies within `others`. */
export interface Share {
  readonly cell: Cell;
  readonly total: Term;
  readonly others: Interval;
}

/** A few updates in one turn, with their conversions. */
const DEEPEST_SUM = 12;
const MOST_RESETS = 3;
const MOST_TERMS = 40;

export function findWindows(turn: Turn): Window[] {
  return turn.heads.flatMap((head) => windowOf(turn, head) ?? []);
}

/** Whether a pass that took `assumed` for granted has kept to it. */
export function keeps(found: readonly Window[], assumed: Window): boolean {
  return found.some(
    ({ total, entries, balance }) =>
      total === assumed.total &&
      includes(assumed.balance, balance) &&
      entries.length === assumed.entries.length &&
      entries.every((entry, at) => entry === assumed.entries[at]),
  );
}

export function assumeWindow(frame: Frame, { total, entries, balance }: Window, path: Path): Path {
  const entry = rangeOfEntries(entries);
  const others = add(balance, mul(point(entries.length - 1), entry));
  const share = { cell: total.cell, total: total.term, others };
  for (const { term } of entries) frame.shares.set(term, share);
  const { lo, hi } = add(others, entry);
  return assumeWithin(total.term, makeValue(Math.ceil(lo), Math.floor(hi)), path, frame.builder.settings) ?? path;
}

/** Relates a read at a varying index to the total of the buffer that it is from. */
export function assumeShare(frame: Frame, state: State, read: Term): void {
  const { sources } = read.definition;
  const share = sources.length === 0 ? undefined : frame.shares.get(beneathMerges(sources[0]));
  if (share === undefined) return;
  const now = frame.cells.load(state, share.cell);
  const total = [now, ...(now.unwrapped ?? now.form).atoms].find((atom) => beneathMerges(atom) === share.total);
  if (total === undefined) return;
  const { lo, hi } = othersThan(frame, sources, total, MOST_RESETS);
  const others = subtractForms(total.form, read.form);
  for (const form of [shiftForm(others, -hi, -hi), shiftForm(negateForm(others), lo, lo)])
    state.path = new Path(state.path, { kind: 'linear', form }, state.path.facts);
}

/** The total less any one of the entries, where the turn may have started both anew. */
function othersThan(frame: Frame, entries: readonly Term[], total: Term, depth: number): Interval {
  const share = frame.shares.get(entries[0]);
  if (share?.total === total && entries.every((entry) => frame.shares.get(entry) === share)) return share.others;
  const { definition } = total;
  if (definition.kind !== 'merge' || depth === 0)
    return sub(total.value, entries.map(({ value }): Interval => value).reduce(hull));
  const [left, right] = definition.sources.map((source, side) => {
    const onSide = (entry: Term): Term =>
      entry.definition.kind === 'merge' && entry.definition.fork === definition.fork
        ? entry.definition.sources[side]
        : entry;
    return othersThan(frame, entries.map(onSide), source, depth - 1);
  });
  return hull(left, right);
}

/** What a cell held before the stores that may have missed it. */
function beneathMerges(outer: Term): Term {
  let term = outer;
  while (term.definition.kind === 'merge')
    term = term.definition.sources.find(({ carried }) => carried) ?? term.definition.sources[0];
  return term;
}

function rangeOfEntries(entries: readonly Head[]): Interval {
  return entries.map(({ range }): Interval => range).reduce(hull);
}

function windowOf(turn: Turn, total: Head): Window | null {
  const { type, count } = total.cell;
  const component = turn.componentOf(total.term);
  if (type.kind !== 'int' || count > 1 || component === undefined || component.terms.length < 2) return null;
  const entries = entriesBehind(turn, total);
  const isInside = (atom: Term): boolean => turn.componentOf(atom) === component;
  const cases = entries.length > 0 ? casesOf(turn.frame, [total.end], turn.path, isInside) : null;
  if (cases === null) return null;
  turn.frame.steps += cases.length * entries.length;

  const atFirst = entries.reduce((form, { entry }) => subtractForms(form, entry.form), total.entry.form);
  let balance = evaluateForm(atFirst, (atom) => valueOf(atom, turn.entry.path));
  for (const { path } of cases) {
    const after = balanceAfter(total, entries, path);
    if (after === null) return null;
    if (after !== 'kept') balance = hull(balance, after);
  }
  // The equality is shown modulo the size of the total's type, which is enough where the sum fits in it.
  const reach = add(balance, mul(point(entries.length), rangeOfEntries(entries)));
  return includes(fullRange(type), reach) && magnitude(reach) < Number.MAX_SAFE_INTEGER
    ? { total, entries, balance }
    : null;
}

/** The cells among which the turn picks, by an index, something to take from the total. */
function entriesBehind(turn: Turn, total: Head): Head[] {
  const found = new Set<Head>();
  const sums = new Set([total.end]);
  for (const { definition, type } of sums) {
    if (type.kind !== 'int') continue;
    if (definition.kind === 'merge' || definition.kind === 'operation')
      for (const source of definition.sources) if (source.carried && sums.size < MOST_TERMS) sums.add(source);
    if (definition.kind !== 'select') continue;
    for (const source of definition.sources.map(beneathMerges)) {
      const head = turn.headOf(source);
      if (head !== undefined && head.end !== source && head.cell.type.kind === 'int' && head !== total) found.add(head);
    }
  }
  return turn.heads.filter((head) => found.has(head));
}

/** A range where the path starts the sum anew; null where it cannot be told. */
function balanceAfter(total: Head, entries: readonly Head[], path: Path): Interval | 'kept' | null {
  const sumOf = (term: Term): Form => sumModulo(total.cell.type.bits, term, path, DEEPEST_SUM);
  let cells = entries.map((entry) => resolve(entry.end, path));
  let rest = sumOf(total.end);
  for (let store = lastStoreIn(cells); store !== null; store = lastStoreIn(cells)) {
    const last = store;
    const old = rest.atoms.find((atom) => readsWhere(atom, last, 'before'));
    if (old === undefined) return null;
    rest = addForms(subtractForms(rest, sumOf(store.stored)), old.form);
    const undone = new Map(store.after.map((cell, at) => [cell, resolve(last.before[at], path)]));
    cells = cells.map((cell) => undone.get(cell) ?? cell);
  }
  const isKept = cells.every((cell, at) => cell === entries[at].term);
  const left = (isKept ? [total.term] : cells).reduce((form, term) => subtractForms(form, sumOf(term)), rest);
  const range = evaluateForm(left, (atom) => valueOf(atom, path));
  if (isKept) return range.lo === 0 && range.hi === 0 ? 'kept' : null;
  return left.atoms.some((atom) => atom.carried) ? null : range;
}

/** An integer as a sum of others, modulo 2^bits. Its own form will not do: the slack in that does not cancel. */
function sumModulo(bits: number, outer: Term, path: Path, depth: number): Form {
  const term = resolve(outer, path);
  const { type, definition, value } = term;
  if (isConstant(value) && definition.kind !== 'head') return constantForm(value.lo, value.hi);
  const operation = operationOf(term);
  if (operation === null || type.kind !== 'int' || type.isBool || depth === 0) return atomForm(term);
  const part = (side: number): Form => sumModulo(bits, definition.sources[side], path, depth - 1);
  const [first] = definition.sources;
  if (operation.kind === 'convert' && first.type.kind === 'int')
    return type.bits >= bits || includesValue(fullRange(type), valueOf(first, path)) ? part(0) : atomForm(term);
  const adds = operation.kind === 'arithmetic' && (operation.operator === '+' || operation.operator === '-');
  if (!adds || (type.bits < bits && !type.signed)) return atomForm(term);
  return operation.operator === '+' ? addForms(part(0), part(1)) : subtractForms(part(0), part(1));
}
