/** The order in which to visit a body's blocks: a weak topological order (Bourdoncle, 1993). */
import type { Block, Body } from '../../ir/code';
import { components } from '../graph';

export interface Loop {
  readonly head: number;
  /** What follows the head. Every cycle passes through the head or lies within an inner loop. */
  readonly body: readonly Element[];
  /** The head and the body, inner loops included. */
  readonly blocks: ReadonlySet<number>;
  readonly hasExit: boolean;
}

export type Element = number | Loop;

export function successorsOf({ end }: Block): number[] {
  return end.kind === 'jump' ? [end.target] : end.kind === 'branch' ? [end.ifFalse, end.ifTrue] : [];
}

export function orderOf({ blocks }: Body): Element[] {
  const arrange = (roots: readonly number[], within: (block: number) => boolean): Element[] => {
    const next = (block: number): number[] => successorsOf(blocks[block]).filter(within);
    const element = (members: number[]): Element => {
      const [head] = members;
      if (members.length === 1 && !next(head).includes(head)) return head;
      const inside = new Set(members);
      const inBody = (block: number): boolean => block !== head && inside.has(block);
      const leaves = (block: number): boolean =>
        !inside.has(block) && blocks[block].end.kind !== 'fail' && blocks[block].end.kind !== 'stop';
      return {
        head,
        body: arrange(successorsOf(blocks[head]).filter(inBody), inBody),
        blocks: inside,
        hasExit: members.some((member) => successorsOf(blocks[member]).some(leaves)),
      };
    };
    return components(roots, next).reverse().map(element);
  };
  return arrange([0], () => true);
}
