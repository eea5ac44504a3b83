/**
 * An array that holds the state of several channels, one of which a turn picks by index. Taken together, its elements
 * seem to feed each other. With a run for each index, each channel has a recurrence of its own.
 */
import { ancestorsOf } from '../../domains/packs/ancestry';
import type { Place, Statement } from '../../ir/code';
import { isConstant } from '../../numeric/value';
import { pathsByValue } from '../../terms/enumerate';
import type { Path } from '../../terms/path';
import { basesOf } from '../../terms/pointers';
import { valueOf } from '../../terms/ranges';
import { operationOf, type Term } from '../../terms/term';
import { Log } from '../findings/log';
import type { Cell } from '../memory/objects';
import { RunEnds, type State } from '../memory/state';
import { walkStatement } from '../program/walk';
import { addressOf } from './expressions';
import type { Frame } from './frame';

/** Enough for the inputs of a converter. It limits the runs of all nested splits together. */
const MOST_CHANNELS = 16;

/** For a store that may or may not land on `cell`. */
export function noteChannel(frame: Frame, state: State, cell: Cell, stored: Term): void {
  if (!stored.carried || cell.count > 1 || frame.channels.has(cell.object.base)) return;
  const old = frame.cells.peek(state, cell);
  if (old !== null && ancestorsOf([stored]).includes(old)) frame.channels.add(cell.object.base);
}

/** A path for each channel that the statement may touch; null if it is to be run once. */
export function pathsByChannel(frame: Frame, state: State, statement: Statement): Path[] | null {
  const { splits } = frame.strategy;
  if (splits === null || frame.scopes.length === 0 || frame.hurried) return null;
  const places: Place[] = [];
  walkStatement(statement, {
    expression: () => undefined,
    place: (place) => (place.kind === 'element' || place.kind === 'deref') && places.push(place),
  });
  for (const place of places) {
    const pointer = surePointerTo(frame, state, place);
    if (pointer === null || !basesOf(valueOf(pointer, state.path)).some((base) => splits.has(base))) continue;
    const index = indexBehind(pointer, state.path);
    const paths = pathsByValue(index, state.path, frame.builder.settings, MOST_CHANNELS / frame.parts);
    if (paths !== null) return paths;
  }
  return null;
}

/** Null if some run may fail on the way to it, since that run would be in no part. */
function surePointerTo(frame: Frame, state: State, place: Place): Term | null {
  const { log } = frame;
  const trial = state.along();
  frame.log = new Log();
  try {
    const { pointer } = addressOf(frame, trial, place, true);
    return frame.log.doubts.length === 0 && trial.path === state.path ? pointer : null;
  } catch (error) {
    if (error instanceof RunEnds) return null;
    throw error;
  } finally {
    frame.log = log;
  }
}

/** The index decides the addresses in the other arrays too. */
function indexBehind(term: Term, path: Path): Term {
  const varying = term.definition.sources.find((source) => !isConstant(valueOf(source, path)));
  return operationOf(term)?.kind === 'advance' && varying !== undefined ? indexBehind(varying, path) : term;
}
