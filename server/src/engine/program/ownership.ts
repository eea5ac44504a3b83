/**
 * Which functions are called from one place only, and which globals nothing outside such a function's tree of calls
 * names. A caller need not carry those, so the cost of an edit does not grow with the state of the other functions.
 */
import type { Routine } from './routine';

export class Ownership {
  /** Null for a function with several callers. */
  private readonly callers = new Map<string, string | null>();
  private readonly owners = new Map<string, string | null>();

  /** `started` are called from outside, once for each mention; `exposed` are functions and globals that anything may reach. */
  constructor(routines: ReadonlyMap<string, Routine>, started: readonly string[], exposed: Iterable<string>) {
    const noteCall = (key: string, caller: string | null): void =>
      void this.callers.set(key, this.callers.has(key) ? null : caller);
    for (const key of started) noteCall(key, OUTSIDE);
    for (const { key, callees } of routines.values())
      for (const [callee, sites] of callees) noteCall(callee, sites === 1 ? key : null);
    for (const key of exposed) {
      this.callers.set(key, null);
      this.owners.set(key, null);
    }
    for (const { key, globals } of routines.values()) {
      for (const global of globals) {
        const owner = this.owners.get(global);
        if (owner !== null) this.owners.set(global, owner === undefined ? key : this.commonCaller(owner, key));
      }
    }
  }

  hasOneCaller(key: string): boolean {
    return typeof this.callers.get(key) === 'string';
  }

  /** The innermost function whose tree of calls holds every mention of the global. */
  ownerOf(global: string): string | null {
    return this.owners.get(global) ?? null;
  }

  /** Whether `key` runs only as part of `root`. */
  isWithin(key: string | null, root: string): boolean {
    return key === root || (key !== null && this.chainOf(key).includes(root));
  }

  private commonCaller(a: string, b: string): string | null {
    const chain = this.chainOf(a);
    return this.chainOf(b).find((key) => chain.includes(key)) ?? null;
  }

  private chainOf(key: string): string[] {
    const chain = [key];
    for (
      let at = this.callers.get(key);
      typeof at === 'string' && at !== OUTSIDE && chain.length < LONGEST_CHAIN;
      at = this.callers.get(at)
    )
      chain.push(at);
    return chain;
  }
}

const OUTSIDE = '#outside';
/** Ends a cycle of calls, and keeps a deep chain cheap. */
const LONGEST_CHAIN = 16;
