/** One program: it is analysed, then run, and the two are compared. */
import { Cancelled, type Flags } from '../../server/src/analysis/api';
import { DOMAIN_NAMES, type Facts } from '../../server/src/engine/contract';
import type { Workbench } from '../support/analyse';
import { Random } from '../support/random';
import { assertedExtents, challengesOf } from './calibration';
import { alarmsFor, breachOf, constraintBreachOf } from './comparison';
import type { Event, Execution, Job } from './native/machine';
import type { Extent, Interest, Role } from './native/probes';
import { Sites, trimmed } from './sites';

export interface Fault {
  readonly kind: 'value' | 'constraint' | 'missed-alarm' | 'safe-clock' | 'error' | 'harness';
  readonly line: number;
  readonly message: string;
  /** The text in which it shows, where a limit was calibrated. */
  readonly source?: string;
}

export class Counts {
  programs = 0;
  runs = 0;
  facts = 0;
  values = 0;
  constraints = 0;
  tuples = 0;
  filters = 0;
  traps = 0;
  challenges = 0;
  safeClocks = 0;
  abandoned = 0;
}

/** How much work each program gets. */
export interface Depth {
  /** The share of the sites whose facts are asked for. Each question may run the costly domains. */
  readonly sites: number;
  /** An analysis is abandoned after this many of its checkpoints, which count steps. */
  readonly patience: number;
}

/** Enough for each pair of a way of fusing and a rounding mode to come up twice. */
const RUNS = 24;
const TURNS = 1000;
/** A search takes a dozen analyses, so most traps are put to the one analysis that would confirm a wrong answer. */
const SEARCH_SHARE = 0.1;
const REDUCED_PRODUCT_SHARE = 0.15;

export class Trial {
  readonly faults: Fault[] = [];
  /** Null if the program could not be analysed. */
  readonly job: Job | null = null;
  readonly flags: Flags;
  private readonly random: Random;
  private readonly sampling: Random;
  /** Empty for a site that is not in the sample. */
  private readonly facts = new Map<string, (Facts | null)[]>();
  private readonly first;

  constructor(
    readonly source: string,
    readonly seed: number,
    private readonly workbench: Workbench,
    private readonly counts: Counts,
    private readonly depth: Depth,
  ) {
    const random = (this.random = new Random(-seed));
    this.sampling = new Random(seed + 2 ** 30);
    const disabled = random.chance(REDUCED_PRODUCT_SHARE) ? DOMAIN_NAMES.filter(() => random.chance(0.4)) : [];
    this.flags = { target: 'x86_64', disabled };
    this.first = this.analyse(source);
    if (!this.first) return;
    const { program, settings } = this.first.run;
    const sites = new Sites(source, program);
    const asserted = assertedExtents(source);
    const observer = (role: Role, extent: Extent) =>
      this.interest(sites, role, extent) ??
      (asserted.has(trimmed(source, extent)) ? { constraints: [], timed: false } : null);
    const [runs, turns] = /extern|volatile/.test(source)
      ? [RUNS, TURNS]
      : [settings.rounding === 'any' ? 12 : 3, 100 * TURNS];
    this.job = {
      source,
      seed,
      observer,
      runs,
      turns,
      maxClock: settings.maxClock,
      anyRounding: settings.rounding === 'any',
    };
  }

  judge({ seen, traps }: Execution): void {
    const { counts, random, source } = this;
    counts.programs++;
    counts.runs += this.job.runs;
    for (const each of seen) {
      const { role, line, start, end } = each.probe;
      const facts = this.facts.get(`${role} ${start} ${end}`);
      if (role !== 'constraint' && !facts?.length) continue;
      // An operand may be read before or after a call beside it, and that call may never return.
      if (facts?.[0] === null && role !== 'stored' && /\w\(/.test(source.split('\n')[line])) continue;
      const breach = role === 'constraint' ? constraintBreachOf(each) : breachOf(each, facts[0]);
      counts[role === 'constraint' ? 'constraints' : 'facts']++;
      counts.values += each.count;
      if (facts?.[0]?.progression) counts.tuples++;
      if (facts?.[0]?.filter) counts.filters++;
      if (breach)
        this.fault(role === 'constraint' ? role : 'value', line, `${role} \`${source.slice(start, end)}\`: ${breach}`);
    }
    counts.traps += traps.length;
    for (const trap of traps) this.expectAlarm(trap, this.first.report, source);
    if (this.faults.length > 0) return;
    const late = traps.filter(({ clock }) => clock > 0);
    if (late.length > 0 && random.chance(SEARCH_SHARE)) this.checkSafeClocks(traps);
    else if (traps.length > 0) this.challenge(random.pick(late.length > 0 ? late : traps), source, true);
    const challenges = challengesOf(source, seen);
    if (challenges.length === 0) return;
    const { trap, source: calibrated } = random.pick(challenges);
    this.challenge(
      trap,
      calibrated,
      this.first.run.result.loops.every(({ kind }) => kind !== 'counted') && random.chance(0.6),
    );
  }

  private interest(sites: Sites, role: Role, extent: Extent): Interest | null {
    const locations = sites.at(role, extent);
    if (locations.length !== 1) return null;
    const key = `${role} ${extent.start} ${extent.end}`;
    if (!this.facts.has(key)) {
      const asked = this.sampling.chance(this.depth.sites);
      this.facts.set(key, asked ? [this.first.run.result.factsAt(locations[0])] : []);
    }
    const [facts] = this.facts.get(key);
    if (facts === undefined) return null;
    return { constraints: facts?.constraints ?? [], timed: Boolean(facts?.progression) };
  }

  /** A limit that lets the run reach its failure must leave the alarm standing. */
  private challenge(trap: Event, source: string, limited: boolean): void {
    const analysis = this.analyse(source, {}, limited ? { maxClock: { ticks: trap.clock } } : {});
    if (!analysis) return;
    this.counts.challenges++;
    this.expectAlarm(trap, analysis.report, source, limited ? `with max-clock ${trap.clock}, ` : '');
  }

  private checkSafeClocks(traps: readonly Event[]): void {
    const report = this.analyse(this.source, { search: true })?.report;
    for (const trap of report ? traps : []) {
      const clocks = alarmsFor(trap, report, this.source).map(({ safeClock }) => safeClock ?? -1);
      this.counts.safeClocks += clocks.filter((clock) => clock >= 0).length;
      if (clocks.some((clock) => clock < trap.clock)) continue;
      this.fault(
        'safe-clock',
        trap.probe.line,
        `${trap.kind} at clock ${trap.clock} is within the safe clock ${clocks}`,
      );
    }
  }

  private expectAlarm(trap: Event, report, source: string, setting = ''): void {
    if (alarmsFor(trap, report, source).length > 0) return;
    const { start, end, line } = trap.probe;
    const message = `${setting}${trap.kind} in \`${source.slice(start, end)}\` at clock ${trap.clock} has no alarm`;
    this.faults.push({ kind: 'missed-alarm', line, message, source });
  }

  private analyse(source: string, options: object = {}, flags: Flags = {}) {
    let left = this.depth.patience;
    const checkpoint = ({ stage }) => {
      if (stage !== 'reading' && left-- < 0) throw new Cancelled();
    };
    try {
      const analysis = this.workbench.analyse(source, {
        search: false,
        ...options,
        checkpoint,
        flags: { ...this.flags, ...flags },
      });
      for (const { where, message } of analysis.report.errors) this.fault('error', where.start.line, message);
      return analysis.report.errors.length > 0 ? null : { report: analysis.report, run: analysis['run'] };
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
      this.counts.abandoned++;
      return null;
    }
  }

  private fault(kind: Fault['kind'], line: number, message: string): void {
    this.faults.push({ kind, line, message });
  }
}
