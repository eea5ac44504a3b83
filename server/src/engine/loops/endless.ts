/**
 * Whether a loop such as `while (running)` has nothing in it that could end it. That the analysis finds no way out is not
 * enough: every run may fail first, and a limit on the clock would then hide that failure.
 */
import type { Block, Place } from '../../ir/code';
import { ADDRESSED } from '../memory/objects';
import { successorsOf, type Loop } from '../program/order';
import { rootOf, walkExpression } from '../program/walk';
import type { Frame } from '../run/frame';

export function hasFixedExits(frame: Frame, loop: Loop): boolean {
  const { routine, locals } = frame.activation;
  const { blocks } = routine.body;
  const own = [...loop.blocks].map((index) => blocks[index]);
  const leaves = (index: number): boolean => !loop.blocks.has(index) && blocks[index].end.kind !== 'fail';
  const flags: Place[] = [];
  for (const block of own) {
    if (block.end.kind !== 'branch' || !successorsOf(block).some(leaves)) continue;
    walkExpression(block.end.condition, { expression: () => undefined, place: (place) => flags.push(rootOf(place)) });
  }
  const called = blocksCalledFrom(frame, own);
  return flags.every((flag) => {
    const object = flag.kind === 'local' ? locals[flag.index] : flag.kind === 'global' ? frame.object(flag.key) : null;
    if (object === null || object.exposure & ADDRESSED || own.some((block) => writes(block, flag))) return false;
    return flag.kind === 'local' || called?.every((block) => !writes(block, flag)) === true;
  });
}

/** Null where a call goes through a pointer. */
function blocksCalledFrom(frame: Frame, blocks: readonly Block[]): Block[] | null {
  const all = new Set(blocks);
  for (const { statements } of all) {
    for (const statement of statements) {
      if (statement.kind !== 'call') continue;
      if (statement.callee.kind !== 'function') return null;
      for (const block of frame.callee(statement.callee.key).routine?.body.blocks ?? []) all.add(block);
    }
  }
  return [...all];
}

function writes({ statements }: Block, flag: Place): boolean {
  return statements.some((statement) => {
    if (statement.kind === 'call') return flag.kind === 'local' && statement.result === flag.index;
    if (statement.kind !== 'assign' && statement.kind !== 'copy') return false;
    const root = rootOf(statement.target);
    if (root.kind === 'global') return flag.kind === 'global' && root.key === flag.key;
    return root.kind === 'local' && flag.kind === 'local' && root.index === flag.index;
  });
}
