/** Runs a loop of a body: turn by turn if it is short, and else by an invariant, with a proved bound on its turns. */
import { NO_SITE } from '../../ir/source';
import { valueOf } from '../../terms/ranges';
import { Log } from '../findings/log';
import { RunEnds, type State } from '../memory/state';
import { isDriver } from '../program/driver';
import type { Loop } from '../program/order';
import { CLOCK, tick } from '../run/clock';
import { arrive, runElements, type Pending } from '../run/flow';
import type { Frame } from '../run/frame';
import { incrementOf, stepsCountedBy } from './count';
import { hasFixedExits } from './endless';
import { solveLoop, type Invariant, type TurnResult } from './fixpoint';
import type { Horizon } from './horizon';
import { estimateTrips } from './trips';
import { tuningsOf } from './tunings';

/** Enough for a table, a buffer or the bits of a word. */
const MOST_UNROLLED_TURNS = 300;
/** In long unrolled recurrences rounding errors lose their signs and compound, so one strategy keeps to this. */
const FEW_TURNS = 8;
/** A retry also follows a search that only its table ends. */
const MOST_UNDECIDED_TURNS = 40;
/** In steps. A loop whose length is not known gets less, since unrolling may well come to nothing. */
const UNROLLING_BUDGET = 60_000;
const BLIND_UNROLLING_BUDGET = 12_000;

type RunTurn = (state: State | null, seeds?: Pending) => TurnResult;

interface Outlook {
  readonly trips: number;
  readonly ticks: boolean;
  /** It ticks by being the outermost endless loop. */
  readonly isClock: boolean;
  readonly fromStart: boolean;
}

export function runLoop(frame: Frame, loop: Loop, pending: Pending): void {
  // Apart from the head, these are entered by a jump into the loop.
  const seeds: Pending = new Map([...pending].filter(([block]) => loop.blocks.has(block)));
  if (seeds.size === 0) return;
  for (const block of seeds.keys()) pending.delete(block);
  const { awaitsClock } = frame;
  let isClock =
    awaitsClock && (frame.activation.routine.body.blocks[loop.head].loop?.endless === true || !loop.hasExit);
  frame.awaitsClock &&= !isClock;
  frame.openLoops++;

  const elements = [loop.head, ...loop.body];
  const run: RunTurn = (state, others) => {
    const exits: Pending = new Map(others);
    if (state !== null) exits.set(loop.head, state.along());
    runElements(frame, elements, exits);
    const end = exits.get(loop.head) ?? null;
    exits.delete(loop.head);
    return { end: end !== null && isClock ? ticked(frame, end) : end, exits };
  };
  const leave = ({ exits, end }: TurnResult): State | null => {
    for (const [block, state] of exits) arrive(frame, pending, block, state);
    return end;
  };

  let entry = seeds.size === 1 ? (seeds.get(loop.head) ?? null) : null;
  if (entry === null) entry = leave(run(null, seeds));
  if (entry !== null) {
    const ticks = isClock || containsTick(frame, loop);
    const trips = estimateTrips(frame, loop, entry);
    const unrolled = unroll(frame, loop, entry, run, trips, ticks);
    if (unrolled !== null) unrolled.forEach(leave);
    else {
      if (frame.strategy.peels) entry = leave(run(entry));
      const fromStart = entry === seeds.get(loop.head);
      let solved = entry && solve(frame, loop, entry, run, { trips, ticks, isClock, fromStart });
      const neverEnds = solved?.end && solved.exits.size === 0 && !solved.log.ticks;
      if (entry !== null && frame.awaitsClock && neverEnds && hasFixedExits(frame, loop)) {
        [isClock, frame.awaitsClock] = [true, false];
        solved = solve(frame, loop, entry, run, { trips, ticks: true, isClock, fromStart });
      }
      const outlook = { trips, ticks: ticks || isClock, isClock, fromStart };
      for (const invariant of solved === null ? [] : byTuning(frame, loop, solved, run, outlook)) {
        frame.log.absorb(invariant.log);
        leave(invariant);
      }
    }
  }
  frame.openLoops--;
  frame.awaitsClock = awaitsClock;
}

/** An invariant for each tuning of the loop's filters, where the strategy tells them apart; else the one for all. */
function byTuning(frame: Frame, loop: Loop, joint: Invariant, run: RunTurn, outlook: Outlook): Invariant[] {
  const { turn, log, exits } = joint;
  if (turn === null || frame.scopes.length > 0 || frame.hurried || log.doubts.length + exits.size === 0) return [joint];
  const tunings = tuningsOf(turn);
  frame.hasTunings ||= tunings !== null;
  if (tunings === null || frame.strategy.splits === null) return [joint];
  return tunings.map((path) => solve(frame, loop, turn.entry.along(path), run, outlook));
}

function ticked(frame: Frame, state: State): State | null {
  try {
    tick(frame, state);
    return state;
  } catch (error) {
    if (error instanceof RunEnds) return null;
    throw error;
  }
}

function containsTick(frame: Frame, { blocks }: Loop): boolean {
  const { routine } = frame.activation;
  if (!frame.unit.ticks) return false;
  return [...blocks].some((index) =>
    routine.body.blocks[index].statements.some(
      (each) =>
        each.kind === 'tick' ||
        (each.kind === 'call' && (each.callee.kind !== 'function' || frame.callee(each.callee.key).ticks)),
    ),
  );
}

function ticksLeft(frame: Frame, state: State, limit = frame.context.maxClock): number {
  return limit - valueOf(frame.cells.load(state, CLOCK), state.path).lo;
}

/** All the turns, if they come to an end within the budget. Otherwise nothing of the attempt is kept. */
function unroll(
  frame: Frame,
  loop: Loop,
  entry: State,
  run: RunTurn,
  trips: number,
  ticks: boolean,
): TurnResult[] | null {
  const most = frame.strategy.rolls ? FEW_TURNS : MOST_UNROLLED_TURNS;
  const expected = ticks && ticksLeft(frame, entry) === 0 ? 1 : trips;
  const blind = expected === Infinity;
  if (frame.hurried || frame.tooLongToUnroll.has(loop) || (blind ? !loop.hasExit : expected > most)) return null;
  const outer = frame.log;
  const log = (frame.log = new Log());
  const turns: TurnResult[] = [];
  const before = frame.cost;
  const undecided = frame.strategy.targets === null ? 0 : MOST_UNDECIDED_TURNS;
  let state: State | null = entry;
  while (state !== null && turns.length <= (blind ? most : expected + 2) && !frame.hurried) {
    const turn = run(state);
    const spent = frame.cost - before;
    state = turn.end;
    turns.push(turn);
    if (
      blind
        ? (turn.exits.size > 0 && turns.length > undecided) || spent > BLIND_UNROLLING_BUDGET
        : expected > turns.length && (spent * expected) / turns.length > UNROLLING_BUDGET
    )
      break;
  }
  frame.log = outer;
  if (state !== null) {
    if (turns.length > FEW_TURNS || frame.cost - before > BLIND_UNROLLING_BUDGET) frame.tooLongToUnroll.add(loop);
    return null;
  }
  frame.wantsRolling ||= turns.length > FEW_TURNS && frame.scopes.length > 0;
  outer.absorb(log);
  return turns;
}

/** The solvers need the number of turns beforehand, so it is first assumed, and then proved from the invariant. */
function solve(
  frame: Frame,
  loop: Loop,
  entry: State,
  run: RunTurn,
  { trips, ticks, isClock, fromStart }: Outlook,
): Invariant {
  const { focus, maxClock } = frame.context;
  const outermost = frame.openLoops === 1 && isDriver(frame.unit.key) && frame.activation.caller?.caller === null;
  const horizonFor = (count: number, ticksPerTurn: number): Horizon => {
    const paced = ticks && ticksPerTurn >= 1;
    const within = (limit: number): number =>
      Math.min(
        count > Number.MAX_SAFE_INTEGER ? Infinity : count,
        paced ? Math.floor(ticksLeft(frame, entry, limit) / ticksPerTurn) : Infinity,
      );
    const role = ticks ? 'clock' : outermost && count < Infinity && !frame.log.ticks ? 'count' : 'inner';
    return {
      steps: within(maxClock),
      baseSteps: within(focus?.baseClock ?? maxClock),
      role,
      paced: paced || role === 'count',
      fromStart,
    };
  };
  const attempt = (horizon: Horizon): { invariant: Invariant; horizon: Horizon; proved: Horizon } => {
    const invariant = solveLoop(frame, { entry, horizon, loop, run });
    const { turn } = invariant;
    if (turn === null) return { invariant, horizon, proved: horizon };
    const clock = turn.heads.find((head) => head.cell === CLOCK);
    const counters = loop.hasExit
      ? turn.heads.filter((head) => head !== clock && head.solution?.increment !== undefined)
      : [];
    const count = Math.min(...counters.map((head) => stepsCountedBy(turn, head)));
    return { invariant, horizon, proved: horizonFor(count, Math.ceil((clock && incrementOf(turn, clock)?.lo) ?? 0)) };
  };

  let found = attempt(horizonFor(frame.hurried || frame.context.disabled.has('progressions') ? Infinity : trips, 1));
  if (found.proved.steps > found.horizon.steps || (found.horizon.paced && !found.proved.paced))
    found = attempt(horizonFor(Infinity, 0));
  // A counter that only its overflow stops proves nothing of use.
  if (found.proved.steps < Math.min(0.99 * found.horizon.steps, ticks ? Infinity : 2 ** 30) && !frame.hurried)
    found = attempt(found.proved);

  const { invariant, horizon } = found;
  const site = frame.activation.routine.body.blocks[loop.head].loop?.site ?? NO_SITE;
  if (horizon.role !== 'inner') {
    frame.progressions.clear();
    const kind = isClock ? 'endless' : ticks ? 'ticked' : 'counted';
    const location = frame.at(site);
    if (site !== NO_SITE)
      invariant.log.add(`loop ${site} ${location.function}`, {
        kind: 'loop',
        loop: { location, kind, lastTick: ticks ? maxClock : horizon.steps },
      });
  }
  return invariant;
}
