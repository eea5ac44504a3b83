/** Carries states through the blocks of a body, joining them where paths meet. */
import { assumeTruth } from '../../terms/assume';
import { doubtAssertion } from '../findings/assertions';
import { COMPLETED, ENTERED } from '../findings/log';
import { runLoop } from '../loops/loop';
import { RunEnds, type State } from '../memory/state';
import type { Element } from '../program/order';
import { evaluate } from './expressions';
import type { Frame } from './frame';
import { execute } from './statements';

/** The states that wait at the start of blocks. */
export type Pending = Map<number, State>;

/** Stands for the block after a return. */
const RETURNED = -1;

/** Runs the body of the frame's present activation. Null if it never returns. */
export function runBody(frame: Frame, state: State): State | null {
  const pending: Pending = new Map([[0, state]]);
  runElements(frame, frame.activation.routine.order, pending);
  return pending.get(RETURNED) ?? null;
}

export function runElements(frame: Frame, elements: readonly Element[], pending: Pending): void {
  for (const element of elements) {
    if (typeof element === 'number') runBlock(frame, element, pending);
    else runLoop(frame, element, pending);
  }
}

export function arrive(frame: Frame, pending: Pending, block: number, state: State): void {
  const waiting = pending.get(block);
  pending.set(block, waiting === undefined ? state : frame.cells.join(waiting, state));
}

export function runBlock(frame: Frame, index: number, pending: Pending): void {
  const state = pending.get(index);
  if (state === undefined) return;
  pending.delete(index);
  const { routine } = frame.activation;
  const { statements, end } = routine.body.blocks[index];
  const visits = frame.log.visitsOf(routine);
  visits[index] |= ENTERED;
  frame.block = index;
  frame.steps++;
  try {
    for (const statement of statements) execute(frame, state, statement);
    if (end.kind === 'branch') {
      const condition = evaluate(frame, state, end.condition);
      for (const [holds, target] of [
        [true, end.ifTrue],
        [false, end.ifFalse],
      ] as const) {
        const path = assumeTruth(condition, holds, state.path, frame.builder.settings);
        if (path === null) continue;
        const next = routine.body.blocks[target];
        // Each way of failing is doubted by itself, before a join can blur it.
        if (next.end.kind === 'fail' && next.statements.length === 0)
          doubtAssertion(frame, target, next.end.site, path, state.path, condition);
        else arrive(frame, pending, target, state.along(path));
      }
    } else if (end.kind === 'fail')
      doubtAssertion(frame, index, end.site, state.path, state.path.parent ?? state.path, null);
    else if (end.kind !== 'stop') arrive(frame, pending, end.kind === 'jump' ? end.target : RETURNED, state);
    visits[index] |= COMPLETED;
  } catch (error) {
    if (!(error instanceof RunEnds)) throw error;
  }
  frame.report();
}
