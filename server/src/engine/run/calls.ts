/** Calls: which functions they may reach, their arguments and results, and how each function is analysed. */
import type { Argument, Call } from '../../ir/code';
import { assumeWithin } from '../../terms/assume';
import { sameType } from '../../terms/builder';
import { ANYWHERE, anyValue, basesOf, pointerTo } from '../../terms/pointers';
import { valueOf } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import { checkNull, doubtPointer } from '../findings/memory-checks';
import { observe } from '../findings/observations';
import { storeCell } from '../memory/access';
import { functionAt, type Cell, type MemoryObject } from '../memory/objects';
import { contentsOf } from '../memory/ranges-of-bytes';
import { reachOf, type Reach } from '../memory/reach';
import { RunEnds, type State } from '../memory/state';
import type { Callee } from '../program/catalogue';
import { isDriver } from '../program/driver';
import type { Routine } from '../program/routine';
import { callUnit } from '../units/call';
import { FLATTENED_SIZE } from '../units/record';
import { addressOf, evaluate } from './expressions';
import type { Frame } from './frame';
import { cellsOf, expand, expandRecursion, parametersOf } from './expansion';
import { callLibrary } from './library';
import { callFromOutside, callOutside, callUnknownPointer } from './outside';

/** A scalar, or where a struct lies. */
export type Actual = Term | Reach;

export const isScalarActual = (actual: Actual): actual is Term => 'definition' in actual;

/** A helper up to this size is expanded in place, which keeps its result related to its arguments. */
const HELPER_SIZE = 600;
/** In a large caller only the least helpers are, or an edit would have all the rest analysed again. */
const TINY_SIZE = 80;

export function call(frame: Frame, state: State, statement: Call): void {
  const { callee, site } = statement;
  const pointer = callee.kind === 'function' ? null : evaluate(frame, state, callee);
  const actuals = statement.arguments.map((argument) => actualOf(frame, state, argument));
  if (callee.kind === 'function') return callFunction(frame, state, statement, frame.callee(callee.key), actuals);
  if (pointer === null) return;

  checkNull(frame, state, pointer, site);
  let after: State | null = null;
  for (const base of basesOf(valueOf(pointer, state.path))) {
    const key = functionAt(base);
    const target = key === null ? null : frame.callee(key);
    const own = state.along(
      (key !== null && assumeWithin(pointer, pointerTo(base), state.path, frame.builder.settings)) || state.path,
    );
    try {
      if (target === null) callUnknownPointer(frame, own, statement, pointer, base, actuals);
      else if ((target.routine?.body.parameterCount ?? 0) <= actuals.length)
        callFunction(frame, own, statement, target, actuals);
      else {
        doubtPointer(frame, { pointer, site }, `\`${target.name}\` takes more arguments`);
        continue;
      }
      after = after === null ? own : frame.cells.join(after, own);
    } catch (error) {
      if (!(error instanceof RunEnds)) throw error;
    }
  }
  if (after === null) throw new RunEnds();
  Object.assign(state, after);
}

function actualOf(frame: Frame, state: State, argument: Argument): Actual {
  if (argument.kind === 'scalar') return evaluate(frame, state, argument.value);
  return reachOf(frame, state, addressOf(frame, state, argument.place), argument.layout.bits, false);
}

function callFunction(frame: Frame, state: State, statement: Call, callee: Callee, actuals: readonly Actual[]): void {
  const { routine, input } = callee;
  const target = statement.result === null ? null : frame.activation.locals[statement.result];
  let results: readonly Term[];
  if (routine === null)
    results =
      callLibrary(frame, state, statement, callee, actuals) ??
      callOutside(frame, state, statement, callee.name, actuals, callee.noReturn);
  else if (isDriver(frame.activation.routine.key) && (routine.body.parameterCount > 0 || frame.scopes.length === 0)) {
    results = callFromOutside(frame, state, routine);
  } else {
    const values = passed(frame, state, routine, actuals, statement);
    if (callee.recursive) results = expandRecursion(frame, state, routine, values, statement.site);
    else if (expands(frame, callee)) results = expand(frame, state, routine, values, statement.site);
    else results = callUnit(frame, state, callee, values, statement.site);
  }
  if (target === null) return;
  const type = target.only?.type;
  if (input !== undefined && type !== undefined && type.kind !== 'pointer')
    results = [
      frame.bounded(type, input, { name: `${callee.name}()`, source: 'call', location: frame.at(statement.site) }),
    ];
  deliver(frame, state, target, results);
  if (frame.observed !== null && target.only !== null)
    observe(frame, state, statement.site, frame.cells.load(state, target.only), target.only.type);
}

/** Whether a call is analysed as part of its caller, rather than by itself with its result cached. */
function expands(frame: Frame, { key, routine, size, ticks, hasEndlessLoop, hasEffects }: Callee): boolean {
  if (
    ticks ||
    (hasEndlessLoop && frame.awaitsClock) ||
    frame.activation.flat ||
    frame.strategy.flatten.has(key) ||
    frame.transparent.has(key)
  )
    return true;
  const smallCaller = frame.unit.size <= FLATTENED_SIZE;
  if (frame.hurried) return false;
  // An inner loop's recurrences are part of the outer loop's.
  if (frame.scopes.length > 1 && smallCaller) return true;
  const isHelper = routine !== null && (routine.body.parameterCount > 0 || routine.body.result !== null);
  if (!isHelper || (hasEffects && frame.scopes.length > 0)) return false;
  return size <= (smallCaller ? HELPER_SIZE : TINY_SIZE);
}

/** A term for each cell of the parameters. */
function passed(frame: Frame, state: State, routine: Routine, actuals: readonly Actual[], { site }: Call): Term[] {
  return parametersOf(routine, 0).flatMap((parameter, index) => {
    const actual = actuals.at(index);
    if (actual === undefined || isScalarActual(actual))
      return cellsOf(parameter).map((cell) => fitted(frame, state, cell, parameter.only && actual));
    const contents = contentsOf(frame, state, actual, { site });
    const fits = actual.targets.every(({ object, hi }) => hi + parameter.layout.bits <= object.layout.bits);
    return parameter
      .piecesIn(0, parameter.layout.bits)
      .map((piece) => (fits ? contents(piece.cell.type, piece) : fitted(frame, state, piece.cell, null)));
  });
}

/** Declarations that disagree, and those with no prototype, can hand over a value of another type. */
function fitted(frame: Frame, state: State, { type }: Cell, term: Term | null | undefined): Term {
  if (term && sameType(term.type, type)) return term;
  const converted =
    term?.type.kind === type.kind ? frame.builder.apply({ kind: 'convert' }, type, [term], state.path) : null;
  return converted?.fault === null ? converted.term : frame.input(type, anyValue(type, ANYWHERE));
}

function deliver(frame: Frame, state: State, target: MemoryObject, results: readonly Term[]): void {
  const cells = cellsOf(target);
  cells.forEach((cell, index) =>
    storeCell(
      frame,
      state,
      cell,
      fitted(frame, state, cell, cells.length === results.length ? results[index] : null),
      true,
    ),
  );
}
