/** What one run through some code finds. A pass that turns out not to cover every run is dropped with its log. */
import { joinValues, type Value } from '../../numeric/value';
import type { ClockedLoop, Finding, GrowingVariable, Location } from '../contract';
import type { Cell } from '../memory/objects';
import type { Routine } from '../program/routine';
import type { UnitRecord } from '../units/record';
import type { Doubt } from './doubt';
import type { Observation } from './observations';

/** For each block, as bits. */
export const ENTERED = 1;
export const COMPLETED = 2;

/** All but alarms. They hold no terms, so they outlive the analysis that made them. */
export type Entry =
  | { readonly kind: 'assumption' | 'error'; readonly location: Location; readonly message: string }
  | { readonly kind: 'note'; readonly note: Finding }
  /** Whether it becomes a note depends on how the counter is used. */
  | { readonly kind: 'counter'; readonly origin: string; readonly note: Finding; readonly steady: boolean }
  | { readonly kind: 'counter-use'; readonly origin: string; readonly showsWrap: boolean }
  | { readonly kind: 'read'; readonly name: string; readonly location: Location }
  | { readonly kind: 'callback'; readonly key: string }
  | { readonly kind: 'loop'; readonly loop: ClockedLoop }
  | { readonly kind: 'growing'; readonly variable: GrowingVariable; readonly counted: boolean };

export interface UnitCall {
  readonly record: UnitRecord;
  /** From the function whose log this is, down to the call itself. */
  readonly calls: readonly Location[];
}

export const keyOf = (location: Location): string => `${location.site} ${location.function}`;

export class Log {
  readonly visits = new Map<Routine, Uint8Array>();
  readonly units: UnitCall[] = [];
  readonly doubts: Doubt[] = [];
  readonly observations: Observation[] = [];
  /** Recursive functions whose most general call has been analysed. */
  readonly generalised: Routine[] = [];
  /** By a key that equal entries share. */
  entries: Map<string, Entry> | null = null;
  /** Kept only for a program with handlers. */
  stores: Map<Cell, Value> | null = null;
  clobbered = 0;
  ticks = false;

  visitsOf(routine: Routine): Uint8Array {
    let visits = this.visits.get(routine);
    if (visits === undefined) this.visits.set(routine, (visits = new Uint8Array(routine.body.blocks.length)));
    return visits;
  }

  add(key: string, entry: Entry): void {
    if (!(this.entries ??= new Map()).has(key)) this.entries.set(key, entry);
  }

  /** One about a `subject` is listed once, wherever it recurs. */
  assume(location: Location, message: string, subject?: string): void {
    this.add(`assumption ${subject ?? keyOf(location) + message}`, { kind: 'assumption', location, message });
  }

  fail(location: Location, message: string): void {
    this.add(`error ${keyOf(location)}`, { kind: 'error', location, message });
  }

  noteRead(name: string, location: Location): void {
    this.add(`read ${name}`, { kind: 'read', name, location });
  }

  noteCallback(key: string): void {
    this.add(`callback ${key}`, { kind: 'callback', key });
  }

  noteStore(cell: Cell, value: Value): void {
    const earlier = (this.stores ??= new Map()).get(cell) as Value | undefined;
    this.stores.set(cell, earlier === undefined ? value : joinValues(earlier, value));
  }

  absorb(other: Log): void {
    for (const [routine, visits] of other.visits) {
      const own = this.visitsOf(routine);
      visits.forEach((bits, block) => (own[block] |= bits));
    }
    for (const unit of other.units) this.units.push(unit);
    for (const doubt of other.doubts) this.doubts.push(doubt);
    for (const observation of other.observations) this.observations.push(observation);
    for (const [key, entry] of other.entries ?? []) this.add(key, entry);
    for (const [cell, value] of other.stores ?? []) this.noteStore(cell, value);
    this.clobbered |= other.clobbered;
    this.ticks ||= other.ticks;
  }
}
