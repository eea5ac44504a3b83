/** Gathers what the units of a run have found. */
import type { Body } from '../ir/code';
import type { Global } from '../ir/program';
import { NO_SITE, type SiteId } from '../ir/source';
import type { ClockedLoop, Detail, EngineResult, Facts, Finding, GrowingVariable, Location, Remark } from './contract';
import { joinAlarms, type Alarm } from './findings/doubt';
import { COMPLETED, ENTERED, keyOf, type Entry } from './findings/log';
import { publicOrigins } from './findings/notes';
import { factsAt, type Observed } from './findings/observations';
import type { Catalogue } from './program/catalogue';
import { isDriver } from './program/driver';
import { successorsOf } from './program/order';
import type { Routine } from './program/routine';
import { Effort } from './run/context';
import type { Thread } from './threads';
import { recordsOf, type Reached, type UnitRecord } from './units/record';
import { observeUnit } from './units/unit';

/** Hover stays in a few functions at a time. */
const REMEMBERED_FUNCTIONS = 8;

export class Result implements EngineResult {
  readonly alarms: Finding[];
  readonly notes: Finding[] = [];
  readonly errors: Remark[] = [];
  readonly assumptions: Remark[] = [];
  readonly checks: EngineResult['checks'];
  readonly loops: ClockedLoop[] = [];
  readonly growing: GrowingVariable[] = [];
  usesClock = false;
  private readonly visits = new Map<Routine, Uint8Array>();
  private readonly entries = new Map<string, Entry>();
  private readonly records: readonly Map<UnitRecord, Reached>[];
  private readonly observed = new Map<string, readonly Observed[]>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly threads: readonly Thread[],
  ) {
    this.records = threads.map(({ root }) => recordsOf(root));
    for (const records of this.records) for (const record of records.keys()) this.take(record, records);
    const alarms = new Map<string, Alarm>();
    for (const { root, handler } of threads) {
      for (const [key, alarm] of root.alarms) alarms.set(key, joinAlarms(alarms.get(key) ?? alarm, alarm));
      if (handler === null) continue;
      const name = catalogue.callee(handler).name;
      this.assumptions.push({
        location: null,
        message: `\`${name}\` is taken to run at any moment, at most once a tick, and never to interrupt itself.`,
      });
    }
    const isShared = ({ exported, readOnly, initialisers }: Global): boolean =>
      exported && !readOnly && initialisers !== null;
    if (catalogue.entry.kind === 'periodic' && [...catalogue.program.globals.values()].some(isShared)) {
      this.assumptions.push({
        location: null,
        message: 'The callers are taken not to write the globals that are defined here.',
      });
    }
    const inBlock = new Map<string, number>();
    const blockOf = ({ location, block }: Alarm): string => `${block} ${location.function}`;
    for (const alarm of alarms.values()) inBlock.set(blockOf(alarm), (inBlock.get(blockOf(alarm)) ?? 0) + 1);
    this.alarms = [...alarms.values()].map((alarm) => this.findingOf(alarm, inBlock.get(blockOf(alarm)) === 1));
    for (const entry of this.entries.values()) this.publish(entry);
    this.checks = this.count();
  }

  unreachableIn(key: string): readonly SiteId[] | null {
    const routine = this.catalogue.routine(key);
    const visits = routine && this.visits.get(routine);
    if (routine === undefined || visits === undefined) return null;
    return routine.body.blocks.flatMap(({ extent }, block) =>
      extent === undefined || visits[block] & ENTERED ? [] : [extent],
    );
  }

  factsAt({ function: key, site }: Location, detail: Detail = 'full'): Facts | null {
    const routine = this.catalogue.routine(key);
    if (routine === undefined) return null;
    let runs = this.observed.get(key);
    if (runs === undefined) {
      const effort = new Effort(Infinity, () => undefined);
      runs = this.threads.flatMap(({ context }, thread) =>
        [...this.records[thread]]
          .filter(([record]) => record.log.visits.has(routine))
          .map(([record, { contexts }]) => ({
            frame: observeUnit({ ...context, effort, onAnalyse: undefined }, record, routine),
            contexts,
          })),
      );
      if (this.observed.size >= REMEMBERED_FUNCTIONS) this.observed.clear();
      this.observed.set(key, runs);
    }
    const facts = factsAt(site, runs, detail, this.usesClock);
    if (facts === null || facts.constraints.length === 0) return facts;
    return this.catalogue.program.functions.get(key)?.site(site).unordered ? { ...facts, constraints: [] } : facts;
  }

  private take(record: UnitRecord, records: ReadonlyMap<UnitRecord, Reached>): void {
    const { visits, entries, ticks } = record.log;
    this.usesClock ||= ticks;
    for (const [routine, own] of visits) {
      const known = this.visits.get(routine);
      this.visits.set(routine, known === undefined ? own : known.map((bits, block) => bits | own[block]));
    }
    const callsTo = (at: UnitRecord | null): Location[] => {
      const reached = at === null ? undefined : records.get(at);
      return reached === undefined ? [] : [...callsTo(reached.caller), ...reached.calls];
    };
    for (const [key, entry] of entries ?? []) {
      if (!this.entries.has(key))
        this.entries.set(
          key,
          'note' in entry
            ? { ...entry, note: { ...entry.note, calls: [...callsTo(record), ...entry.note.calls] } }
            : entry,
        );
    }
  }

  private publish(entry: Entry): void {
    const placed = (location: Location): Location | null =>
      location.site === NO_SITE || isDriver(location.function) ? null : location;
    switch (entry.kind) {
      case 'assumption':
      case 'error':
        (entry.kind === 'error' ? this.errors : this.assumptions).push({
          location: placed(entry.location),
          message: entry.message,
        });
        break;
      case 'note':
        if (this.usesClock) this.notes.push(entry.note);
        break;
      case 'counter': {
        const isUsed = (showsWrap: boolean): boolean => this.entries.has(`use ${showsWrap} ${entry.origin}`);
        if (isUsed(true) || (entry.steady && !isUsed(false))) this.notes.push(entry.note);
        break;
      }
      case 'loop':
        if (entry.loop.kind !== 'counted' || !this.usesClock) this.loops.push(entry.loop);
        break;
      case 'growing':
        if (!entry.counted || !this.usesClock) this.growing.push(entry.variable);
        break;
      default:
    }
  }

  private findingOf(
    { kind, location, type, found, limit, detail, calls, clockHint, origins, inputs, certain, block }: Alarm,
    alone: boolean,
  ): Finding {
    const routine = this.catalogue.routine(location.function) as Routine;
    const visits = this.visits.get(routine) ?? new Uint8Array();
    const neverPasses =
      kind === 'assertion' ? alwaysFails(routine.body, block, visits) : alone && !(visits[block] & COMPLETED);
    const unstablePole = origins.find((origin) => origin.unstablePole !== undefined)?.unstablePole;
    const located = publicOrigins(origins).map((origin) => {
      if (origin.location.site !== NO_SITE) return origin;
      const read = this.entries.get(`read ${origin.name}`);
      return {
        ...origin,
        location: read?.kind === 'read' && read.location.site !== NO_SITE ? read.location : location,
      };
    });
    return {
      kind,
      location,
      type,
      found,
      limit,
      calls,
      clockHint,
      certain: certain && neverPasses,
      origins: located.length > 0 ? located : inputs,
      ...(detail && { detail }),
      ...(unstablePole && { unstablePole }),
    };
  }

  private count(): EngineResult['checks'] {
    let [reached, unreachable] = [0, 0];
    for (const key of this.catalogue.program.functions.keys()) {
      const routine = this.catalogue.routine(key) as Routine;
      const visits = this.visits.get(routine);
      // A header's functions that nothing calls are no part of the program.
      if (visits === undefined && this.catalogue.program.functions.get(key)?.inMainFile === false) continue;
      const { blocks } = routine.body;
      const tested = (block: number): boolean =>
        blocks[block].end.kind === 'fail' &&
        blocks.some((each, index) => (visits?.[index] ?? 0) > 0 && successorsOf(each).includes(block));
      routine.checks.forEach((checks, block) => {
        if (checks === 0 || (visits?.[block] ?? 0) > 0 || tested(block)) reached += checks;
        else unreachable += checks;
      });
    }
    const alarms = new Set(this.alarms.map(({ location }) => keyOf(location))).size;
    const proved = Math.max(0, reached - alarms);
    return { total: proved + unreachable + alarms, proved, unreachable };
  }
}

/** Whether no run gets past the tests that lead to a failing block. */
function alwaysFails({ blocks }: Body, failing: number, visits: Uint8Array): boolean {
  const tests = blocks.flatMap((block, index) => (successorsOf(block).includes(failing) ? [index] : []));
  const passing = tests
    .flatMap((test) => successorsOf(blocks[test]))
    .filter((block) => block !== failing && !tests.includes(block));
  return (passing.length > 0 || failing === 0) && passing.every((block) => visits[block] === 0);
}
