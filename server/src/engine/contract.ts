/** What the engine is asked, and what it answers. Positions are sites; words are left to `analysis/`. */
import type { Progression } from '../domains/progression/progression';
import { ALARM_KINDS, NOTE_KINDS } from '../ir/directives';
import type { SiteId } from '../ir/source';
import type { ScalarType } from '../ir/types';
import type { Rounding } from '../numeric/formats';
import type { Value } from '../numeric/value';

export const DOMAIN_NAMES = [
  'linear-forms',
  'octagons',
  'progressions',
  'filters',
  'slopes',
  'polyhedra',
  'partitioning',
] as const;
export type DomainName = (typeof DOMAIN_NAMES)[number];

export { ALARM_KINDS, NOTE_KINDS };
export type AlarmKind = (typeof ALARM_KINDS)[number];
export type NoteKind = (typeof NOTE_KINDS)[number];

export interface Location {
  /** A key of the program's `functions`. */
  readonly function: string;
  readonly site: SiteId;
}

/** Functions are given by key. */
export type Entry =
  | { readonly kind: 'function'; readonly key: string }
  /** `init` once, then for ever any one of `steps`, one call a tick. A module is this with no `init`. */
  | { readonly kind: 'periodic'; readonly init: readonly string[]; readonly steps: readonly string[] };

export interface EngineOptions {
  readonly entry: Entry;
  /** Infinity when there is no limit. */
  readonly maxClock: number;
  readonly rounding: Rounding;
  readonly disabled: ReadonlySet<DomainName>;
  /**
   * For the safe-clock search: only these findings matter, so code that cannot affect them keeps the
   * results cached for the larger limit `baseClock`.
   */
  readonly focus?: { readonly locations: readonly Location[]; readonly baseClock: number };
  /** Called every millisecond or so. It may throw to cancel, and may query an earlier result. */
  readonly checkpoint: () => void;
  /** Called with a function's key each time it is really analysed, not taken from the cache. */
  readonly onAnalyse?: (key: string) => void;
}

/** Where a value comes from. */
export interface Origin {
  readonly kind: 'unbounded-input' | 'bounded-input' | 'growing';
  /** As in an `input` directive: `read_gyro()`, `rtU.In1`, `dt`. */
  readonly name: string;
  readonly source: 'call' | 'volatile' | 'parameter' | 'global' | 'uninitialised' | 'variable' | 'other';
  /** The call, the read, the parameter's declaration, or the assignment that makes it grow. */
  readonly location: Location;
}

export interface Pole {
  readonly real: number;
  readonly imaginary: number;
}

export interface Finding {
  readonly kind: AlarmKind | NoteKind;
  readonly location: Location;
  /** Fails in every context in which it is reached. */
  readonly certain: boolean;
  /** The type of the result, or of the index or pointer. */
  readonly type: ScalarType | null;
  /** What offends: the unbounded result, the divisor, the argument, the count, the index, a compared operand. */
  readonly found: Value | null;
  /**
   * What it must stay within. For `stall`, `hi` is the magnitude from which the total stops; for
   * `precision-loss`, the last magnitude held exactly.
   */
  readonly limit: { readonly lo: number; readonly hi: number } | null;
  /** A cause in a few words, such as "may be null" or "may be NaN". */
  readonly detail?: string;
  /** For a note, the variable that grows; for `stall`, also its smallest increment. */
  readonly variable?: string;
  readonly increment?: number;
  readonly unstablePole?: Pole;
  readonly origins: readonly Origin[];
  /** The calls that lead to it, outermost first. */
  readonly calls: readonly Location[];
  /** An unconfirmed estimate of the safe clock, to start the search from. */
  readonly clockHint: number | null;
}

export interface Remark {
  /** Null when it concerns the whole program. */
  readonly location: Location | null;
  readonly message: string;
}

/** Σ coefficient·variable ≤ bound, over the reals. Variables are spelled as in the source, and are in scope. */
export interface Constraint {
  readonly domain: 'octagons' | 'polyhedra';
  readonly terms: readonly { readonly name: string; readonly coefficient: number }[];
  readonly bound: number;
}

/** What holds of an expression, or of the value stored by an assignment, joined over its calling contexts. */
export interface Facts {
  readonly type: ScalarType;
  readonly value: Value;
  readonly contexts: number;
  /** Only those that say more than the intervals do. */
  readonly constraints: readonly Constraint[];
  /** Bounds the magnitude by the clock, or by the turns of the counted loop that stands in for it. */
  readonly progression: Progression | null;
  readonly filter: { readonly poles: readonly Pole[]; readonly peakGain: number; readonly stable: boolean } | null;
  /** The costly domains that tightened `value`. */
  readonly tightenedBy: readonly DomainName[];
}

export interface GrowingVariable {
  readonly name: string;
  /** The assignment that makes it grow. */
  readonly location: Location;
  /** Its key if it is a global or part of one, so that a lens can stand on the declaration. */
  readonly global: string | null;
  readonly type: ScalarType;
  readonly progression: Progression;
  /** Over the whole run. */
  readonly value: Value;
  /** The last clock value, or the count of the loop that stands in for the clock; may be Infinity. */
  readonly lastTick: number;
}

export interface ClockedLoop {
  readonly location: Location;
  /** A `counted` loop is bounded by its own count, which stands in for the clock where nothing ticks. */
  readonly kind: 'ticked' | 'endless' | 'counted';
  readonly lastTick: number;
}

/** `quick` leaves out the costly domains and the filters behind calls, so a range may be wider. */
export type Detail = 'full' | 'quick';

export interface EngineResult {
  /** At most one a site. Sites that cannot fail, or were proved, are only counted. */
  readonly alarms: readonly Finding[];
  readonly notes: readonly Finding[];
  /** Code that could not be analysed. */
  readonly errors: readonly Remark[];
  readonly assumptions: readonly Remark[];
  /** `total` = `proved` + `unreachable` + the alarms. */
  readonly checks: { readonly total: number; readonly proved: number; readonly unreachable: number };
  readonly loops: readonly ClockedLoop[];
  readonly growing: readonly GrowingVariable[];
  /** False when no tick is ever reached, so that no limit on the clock can matter. */
  readonly usesClock: boolean;
  /** The extents of a function's unreachable blocks; null if it is never called. */
  unreachableIn(key: string): readonly SiteId[] | null;
  /** Null where nothing is computed, or it is unreachable. */
  factsAt(location: Location, detail?: Detail): Facts | null;
}

export const NO_RESULT: EngineResult = {
  alarms: [],
  notes: [],
  errors: [],
  assumptions: [],
  checks: { total: 0, proved: 0, unreachable: 0 },
  loops: [],
  growing: [],
  usesClock: false,
  unreachableIn: () => null,
  factsAt: () => null,
};
