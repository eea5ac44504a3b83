/** Analyses a call in place, as part of its caller. */
import { NO_SITE, type SiteId } from '../../ir/source';
import { hasNumbers, joinValues, makeValue, withBases } from '../../numeric/value';
import { forEachDifference } from '../../terms/int-map';
import { ANYWHERE, anyValue, basesOf, DANGLING, OUTSIDE, vaguePointer } from '../../terms/pointers';
import { valueOf } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import { observe } from '../findings/observations';
import { clobber, storeCell } from '../memory/access';
import { ADDRESSED, GLOBAL, type Cell, type MemoryObject } from '../memory/objects';
import { RunEnds, type State } from '../memory/state';
import { isDriver } from '../program/driver';
import type { Routine } from '../program/routine';
import { runBody } from './flow';
import type { Activation, Frame } from './frame';

/** A recursion is followed this deep, and for this many calls in all. */
const DEEPEST_RECURSION = 24;
const MOST_RECURSIVE_CALLS = 400;

export function cellsOf(object: MemoryObject): Cell[] {
  return object.only === null ? object.piecesIn(0, object.layout.bits).map((piece) => piece.cell) : [object.only];
}

export function parametersOf(routine: Routine, depth: number): readonly MemoryObject[] {
  return routine.locals(depth).slice(0, routine.body.parameterCount);
}

function activationsOf(frame: Frame, routine: Routine): Activation[] {
  const found: Activation[] = [];
  for (let at = frame.running; at !== null; at = at.caller) if (at.routine === routine) found.push(at);
  return found;
}

/** `values` has a term for each cell of the parameters, and the answer one for each cell of the result. */
export function expand(
  frame: Frame,
  state: State,
  routine: Routine,
  values: readonly Term[],
  site: SiteId,
  general = false,
): Term[] {
  const { cells, block } = frame;
  const caller = frame.running;
  const depth = activationsOf(frame, routine).length;
  const locals = routine.locals(depth);
  const calls = caller === null || site === NO_SITE ? (caller?.calls ?? []) : [...caller.calls, frame.at(site)];
  const before = state.cells;
  if (locals.length > 0 && !cells.own.has(locals[0])) for (const local of locals) cells.own.add(local);
  if (!isDriver(routine.key)) frame.context.onAnalyse?.(routine.key);

  const sole = caller === null || (caller.sole && frame.callee(routine.key).hasOneCaller);
  frame.running = {
    routine,
    locals,
    caller,
    calls,
    general,
    sole,
    flat: caller?.flat === true || frame.strategy.flatten.has(routine.key),
  };
  parametersOf(routine, depth)
    .flatMap(cellsOf)
    .forEach((cell, index) => {
      storeCell(frame, state, cell, values[index], true);
      if (frame.observed !== null && cell.object.only !== null)
        observe(frame, state, cell.object.declared?.site ?? NO_SITE, values[index], cell.type);
    });
  const end = runBody(frame, state);
  frame.running = caller;
  frame.block = block;
  if (end === null) throw new RunEnds();

  Object.assign(state, end);
  const { result } = routine.body;
  let results = result === null ? [] : cellsOf(locals[result]).map((cell) => cells.load(state, cell));
  for (const local of locals) cells.forget(state, local);
  if (routine.addressedLocals.length > 0 || (site === NO_SITE && caller !== null)) {
    const outliving = (term: Term): Term => withoutLocals(frame, state, term, locals);
    results = results.map(outliving);
    forEachDifference(before, state.cells, (index, _, slot) => {
      const cell = cells.cellAt(index);
      if (cell.type.kind !== 'pointer' || slot === undefined) return;
      const { summary } = cells.writtenSince(undefined, slot, cell, state.path);
      if (summary !== null && locals.some((local) => basesOf(summary.value).includes(local.base)))
        cells.store(state, cell, outliving(cells.load(state, cell)));
    });
  }
  return results;
}

/** A pointer to a local dangles once its function returns; what a parameter pointed to belongs to the outside. */
function withoutLocals(frame: Frame, state: State, term: Term, locals: readonly MemoryObject[]): Term {
  if (term.type.kind !== 'pointer') return term;
  const value = valueOf(term, state.path);
  const gone = locals.filter((local) => basesOf(value).includes(local.base));
  if (gone.length === 0 || !hasNumbers(value)) return term;
  const rest = withBases(
    value,
    basesOf(value).filter((base) => !gone.some((local) => local.base === base)),
  );
  const replacements = gone.map(({ kind }) =>
    kind === 'pointee' ? vaguePointer(OUTSIDE) : makeValue(0, 0, false, 0, 1, [DANGLING]),
  );
  return frame.builder.derived(term.type, replacements.reduce(joinValues, rest), [term]);
}

/** Follows a recursion while it is shallow. Beyond that, one analysis with nothing known stands for all deeper calls. */
export function expandRecursion(
  frame: Frame,
  state: State,
  routine: Routine,
  values: readonly Term[],
  site: SiteId,
): Term[] {
  const running = activationsOf(frame, routine);
  const covered = running.some(({ general }) => general);
  const affordable =
    running.length < DEEPEST_RECURSION && frame.recursiveCalls++ < MOST_RECURSIVE_CALLS && !frame.hurried;
  if (!covered && affordable) return expand(frame, state, routine, values, site);

  const anything = ({ type }: Cell): Term => frame.input(type, anyValue(type, ANYWHERE));
  clobber(frame, state, GLOBAL | ADDRESSED);
  if (!covered && !frame.log.generalised.includes(routine)) {
    frame.log.generalised.push(routine);
    frame.recursiveCalls = MOST_RECURSIVE_CALLS;
    try {
      expand(
        frame,
        state.along(frame.start),
        routine,
        parametersOf(routine, 0).flatMap(cellsOf).map(anything),
        site,
        true,
      );
    } catch (error) {
      if (!(error instanceof RunEnds)) throw error;
    }
  }
  const { result } = routine.body;
  return result === null ? [] : cellsOf(routine.locals(0)[result]).map(anything);
}
