/** The clock is a cell like any other, which only a tick writes. */
import type { IntType } from '../../ir/types';
import { integerRange } from '../../numeric/value';
import { assumeWithin } from '../../terms/assume';
import { MemoryObject, type Cell } from '../memory/objects';
import { RunEnds, type State } from '../memory/state';
import type { Frame } from './frame';

const TICKS: IntType = { kind: 'int', bits: 64, signed: true, name: 'ticks' };

export const CLOCK = new MemoryObject('#clock', 'clock', TICKS, { kind: 'clock', exposure: 0, initialisers: [] })
  .only as Cell;

export function tick(frame: Frame, state: State): void {
  const { builder, cells, context } = frame;
  frame.log.ticks = true;
  const one = builder.opaque(TICKS, integerRange(1, 1));
  const { term } = builder.apply(
    { kind: 'arithmetic', operator: '+', fused: 0 },
    TICKS,
    [cells.load(state, CLOCK), one],
    state.path,
  );
  const path =
    context.maxClock === Infinity
      ? state.path
      : assumeWithin(term, integerRange(0, context.maxClock), state.path, builder.settings);
  if (path === null) throw new RunEnds();
  state.path = path;
  cells.store(state, CLOCK, term);
}
