/** Carries states through the blocks of a body, joining them where paths meet. */
import { assumeTruth } from '../../terms/assume';
import { doubtAssertion } from '../findings/assertions';
import { COMPLETED, ENTERED } from '../findings/log';
import { runLoop } from '../loops/loop';
import { RunEnds, type State } from '../memory/state';
import type { Element } from '../program/order';
import { pathsByChannel } from './channels';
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
  elements.forEach((element, position) => {
    if (typeof element !== 'number') return runLoop(frame, element, pending);
    const state = pending.get(element);
    if (state === undefined) return;
    pending.delete(element);
    const split = runBlock(frame, element, 0, state, pending);
    if (split !== null) runApart(frame, element, split, elements.slice(position + 1), pending);
  });
}

/** The runs that have come as far as a block's statement `from`, in parts. */
interface Split {
  readonly from: number;
  readonly states: readonly State[];
}

/** Takes each part through the rest of the block and the later elements, and only then lets it join the others. */
function runApart(
  frame: Frame,
  block: number,
  { from, states }: Split,
  later: readonly Element[],
  pending: Pending,
): void {
  const { parts } = frame;
  // A split that leaves one part counts too, so that splitting comes to an end.
  frame.parts *= Math.max(2, states.length);
  for (const state of states) {
    const own: Pending = new Map();
    const split = runBlock(frame, block, from, state, own);
    if (split !== null) runApart(frame, block, split, later, own);
    runElements(frame, later, own);
    for (const [target, end] of own) arrive(frame, pending, target, end);
  }
  frame.parts = parts;
}

export function arrive(frame: Frame, pending: Pending, block: number, state: State): void {
  const waiting = pending.get(block);
  pending.set(block, waiting === undefined ? state : frame.cells.join(waiting, state));
}

function runBlock(frame: Frame, index: number, from: number, state: State, pending: Pending): Split | null {
  const { routine } = frame.activation;
  const { statements, end } = routine.body.blocks[index];
  const visits = frame.log.visitsOf(routine);
  visits[index] |= ENTERED;
  frame.block = index;
  frame.steps++;
  try {
    for (let next = from; next < statements.length; next++) {
      const paths = pathsByChannel(frame, state, statements[next]);
      if (paths !== null) return { from: next, states: paths.map((path) => state.along(path)) };
      execute(frame, state, statements[next]);
    }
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
  return null;
}
