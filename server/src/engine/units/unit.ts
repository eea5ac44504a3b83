/** Analyses one function by itself: cheaply first, and with more care only while an alarm remains that care might remove. */
import { NO_SITE } from '../../ir/source';
import { forEach } from '../../terms/int-map';
import { basesOf } from '../../terms/pointers';
import { Term } from '../../terms/term';
import { alarmsOf, type Alarm } from '../findings/doubt';
import { solveLoop } from '../loops/fixpoint';
import { horizonKey } from '../loops/horizon';
import { initialSummary } from '../memory/initial-values';
import type { Cell, MemoryObject } from '../memory/objects';
import { RunEnds, State } from '../memory/state';
import type { Summary } from '../memory/summary';
import { isDriver } from '../program/driver';
import type { Routine } from '../program/routine';
import type { Context } from '../run/context';
import { cellsOf, expand, parametersOf } from '../run/expansion';
import { Frame, REFINEMENTS_PER_STEP } from '../run/frame';
import { Footprint, type Reader } from './footprint';
import type { Effect, Request, Strategy, UnitRecord, Write } from './record';
import { QUICK, retryWith, VARIANTS } from './retries';

/** What it costs to set up the analysis of a function, however small. */
const STEPS_PER_ANALYSIS = 60;
const NO_ALARMS: ReadonlyMap<string, Alarm> = new Map();
/** Costs double at each level of a call tree, and beyond this only say "much". */
const GREATEST_COST = 1e9;

export function analyseUnit(context: Context, request: Request, read: Reader): UnitRecord {
  const { callee, values, horizon } = request;
  const { focus, cache, catalogue } = context;
  const limit = isDriver(callee.key) ? context.maxClock : '';
  const key = `${callee.key} ${context.key} ${limit} ${horizonKey(horizon)} ${focus?.functions.has(callee.key) ? focus.key : ''} ${values.map(({ value }) => value.hi).join()}`;
  context.effort.spend(4);
  const known = cache.find(key, request, catalogue, read);
  if (known !== undefined) return known;
  context.effort.spend(STEPS_PER_ANALYSIS);
  const record = analyseAfresh(context, request, read);
  cache.add(key, record);
  return record;
}

interface Attempt {
  readonly frame: Frame;
  readonly effect: Effect | null;
  readonly alarms: ReadonlyMap<string, Alarm>;
}

function analyseAfresh(context: Context, request: Request, read: Reader): UnitRecord {
  const attempt = (strategy: Strategy): Attempt => {
    const frame = new Frame(context, request, new Footprint(reader), strategy, null);
    const effect = runUnit(frame, request);
    return { frame, effect, alarms: alarmsOf(frame, frame.log) };
  };
  const reads = new Map<Cell, Summary | null>();
  const fromCaller: Reader = (cell) => {
    if (!reads.has(cell)) reads.set(cell, read(cell));
    return reads.get(cell) ?? null;
  };
  const ownReads = new Set<Cell>();
  const reader: Reader = (cell) =>
    owns(context, request, cell.object) && ownReads.add(cell) ? initialSummary(cell) : fromCaller(cell);

  const quick = attempt(QUICK);
  const attempts = [quick];
  let best = quick;
  // Each attempt is sound by itself, so what any of them proves is proved.
  const remaining = (): [string, Alarm][] =>
    [...best.alarms].filter(([key]) => attempts.every(({ alarms }) => alarms.has(key)));
  for (const variant of quick.alarms.size > 0 && quick.frame.careful ? VARIANTS : []) {
    const strategy = retryWith(
      variant,
      attempts.map(({ frame }) => frame),
      remaining(),
    );
    if (strategy === null) continue;
    const next = attempt(strategy);
    attempts.push(next);
    if (next.alarms.size < best.alarms.size) best = next;
  }

  // Once the address of an owned global gets out, the caller must see to it that nothing else writes there.
  const escapes = attempts.some(({ effect }) => effect !== null && leaksAddress(context, request, effect));
  if (escapes) for (const cell of ownReads) fromCaller(cell);
  const { effect } = best;
  const { visits, units, entries, stores, clobbered, ticks } = best.frame.log;
  // An attempt that expanded more calls has seen further back.
  const alarms = remaining().map(([key, alarm]): [string, Alarm] => [
    key,
    { ...alarm, inputs: attempts.at(-1)?.alarms.get(key)?.inputs ?? [] },
  ]);
  const all = <Item>(part: (footprint: Footprint) => Iterable<Item>): Item[] =>
    attempts.length === 1
      ? [...part(quick.frame.footprint)]
      : [...new Set(attempts.flatMap(({ frame }) => [...part(frame.footprint)]))];
  const consulted = all((footprint) => footprint.consulted);
  const written = new Set(
    request.horizon === null ? [] : attempts.flatMap(({ effect }) => effect?.writes.map(({ cell }) => cell) ?? []),
  );
  const care = attempts.reduce(
    (sum, { frame }) => sum + frame.refinement / REFINEMENTS_PER_STEP + (frame === quick.frame ? 0 : frame.steps),
    0,
  );
  const { serial } = context.catalogue;
  return {
    request,
    strategy: best.frame.strategy,
    reads,
    callees: all((footprint) => footprint.callees),
    objects: all((footprint) => footprint.objects),
    consulted,
    effect:
      effect && !escapes
        ? { ...effect, writes: effect.writes.filter(({ cell }) => !owns(context, request, cell.object)) }
        : effect,
    carried: [...reads.keys()].filter((cell) => written.has(cell) || ownReads.has(cell)),
    alarms: alarms.length === 0 ? NO_ALARMS : new Map(alarms),
    log: { visits, units, entries, stores, clobbered, ticks },
    cost: Math.min(GREATEST_COST, quick.frame.cost),
    work: Math.min(GREATEST_COST, quick.frame.steps + quick.frame.footprint.work),
    wasted: quick.frame.footprint.wasted + (alarms.length > 0 ? care : 0),
    plain: quick.frame.log.doubts.length === 0 && consulted.every((record) => record.plain),
    checkedBy: serial,
    current: true,
    lastUsed: serial,
  };
}

function owns({ catalogue }: Context, { exclusive, callee }: Request, object: MemoryObject | null): boolean {
  return exclusive && object !== null && catalogue.ownership.isWithin(object.owner, callee.key);
}

function leaksAddress(context: Context, request: Request, { writes, results }: Effect): boolean {
  const pointsIn = ({ value }: Summary): boolean =>
    basesOf(value).some((base) => owns(context, request, context.catalogue.object(base)));
  return (
    results.some(pointsIn) ||
    writes.some(({ cell, summary }) => pointsIn(summary) && !owns(context, request, cell.object))
  );
}

/** Runs a recorded analysis again, to see what it found at each site of one function. */
export function observeUnit(context: Context, { request, reads, strategy }: UnitRecord, observed: Routine): Frame {
  const frame = new Frame(
    context,
    request,
    new Footprint((cell) => (owns(context, request, cell.object) ? initialSummary(cell) : (reads.get(cell) ?? null))),
    strategy,
    observed,
  );
  runUnit(frame, request);
  return frame;
}

function runUnit(frame: Frame, { callee, values, horizon }: Request): Effect | null {
  const routine = callee.routine as Routine;
  frame.footprint.callees.add(callee);
  frame.awaitsClock = isDriver(callee.key) && !callee.ticks;
  const parameters = parametersOf(routine, 0)
    .flatMap(cellsOf)
    .map((cell, index) => frame.termFor(cell.type, values[index]));
  let results: readonly Term[] = [];
  const run = (before: State): State | null => {
    const state = before.along();
    try {
      results = expand(frame, state, routine, parameters, NO_SITE);
      return state;
    } catch (error) {
      if (error instanceof RunEnds) return null;
      throw error;
    }
  };

  let end: State | null = new State(null, frame.start, 0);
  if (horizon === null) end = run(end);
  else {
    const invariant = solveLoop(frame, {
      entry: end,
      horizon,
      loop: null,
      run: (state) => ({ end: run(state), exits: new Map() }),
    });
    frame.log.absorb(invariant.log);
    end = invariant.end;
  }
  frame.report();
  return end && effectOf(frame, end, results);
}

function effectOf(frame: Frame, { cells, path, clobbered }: State, results: readonly Term[]): Effect {
  const writes: Write[] = [];
  forEach(cells, (index, slot) => {
    const cell = frame.cells.cellAt(index);
    const { summary, partly } = frame.cells.writtenSince(undefined, slot, cell, path);
    if (summary !== null) writes.push({ cell, summary, partly });
    if (frame.observed !== null && slot instanceof Term) frame.outputs.set(cell, slot);
  });
  const { body } = frame.unit.routine as Routine;
  if (frame.observed !== null && body.result !== null) {
    cellsOf((frame.unit.routine as Routine).locals(0)[body.result]).forEach((cell, index) =>
      frame.outputs.set(cell, results[index]),
    );
  }
  return { clobbered, writes, results: results.map((term) => frame.summarise(term, path)) };
}
