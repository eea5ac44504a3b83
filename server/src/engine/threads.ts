/**
 * The main program and its handlers. Each is analysed by itself, against what the others may store at any
 * moment, until that is stable (after Miné, "Static analysis of run-time errors in embedded real-time parallel C programs", 2012).
 */
import { createHash } from 'node:crypto';
import { equalValues, joinValues, type Value } from '../numeric/value';
import type { Entry } from './contract';
import { initialSummary } from './memory/initial-values';
import { EXTERNAL, type Cell } from './memory/objects';
import type { Callee } from './program/catalogue';
import { functionsOf } from './program/driver';
import type { Context, Interference } from './run/context';
import { recordsOf, type UnitRecord } from './units/record';
import { analyseUnit } from './units/unit';

export interface Thread {
  readonly context: Context;
  readonly root: UnitRecord;
  /** Null for the main program. */
  readonly handler: string | null;
}

/** After this many rounds, a value that still changes is taken to be any. */
const ROUNDS_WITH_VALUES = 4;

export function analyseThreads(base: Context, entry: Entry): Thread[] {
  const started = functionsOf(entry);
  const handlers = base.catalogue.handlers.filter((key) => !started.includes(key));
  const stores = new Map<string | null, Interference>();
  for (let round = 0; ; round++) {
    const threads: Thread[] = [];
    let stable = true;
    for (const handler of [...handlers, null]) {
      const interference = handlers.length === 0 ? null : interferenceWith(handler, stores);
      const context =
        interference === null ? base : { ...base, interference, key: `${base.key} ${signatureOf(interference)}` };
      const callee = base.catalogue.driver(handler === null ? entry : { kind: 'periodic', init: [], steps: [handler] });
      const root = analyseThread(context, callee);
      threads.push({ context, root, handler });
      for (const { log } of recordsOf(root).keys()) {
        // A function whose address reaches the outside in a way that only running the code shows.
        for (const each of log.entries?.values() ?? []) {
          if (each.kind !== 'callback' || handlers.includes(each.key) || started.includes(each.key)) continue;
          handlers.push(each.key);
          stable = false;
        }
      }
      if (interference !== null && !takeStores(stores, handler, root, round >= ROUNDS_WITH_VALUES)) stable = false;
    }
    if (stable) return threads;
  }
}

function analyseThread(context: Context, callee: Callee): UnitRecord {
  const analyse = (exclusive: boolean): UnitRecord =>
    analyseUnit(context, { callee, values: [], horizon: null, careful: true, exclusive }, initialSummary);
  const root = analyse(context.interference === null && !callee.clobbers);
  // A wild store may reach even what no other function names.
  return root.request.exclusive && (root.log.clobbered & ~EXTERNAL) !== 0 ? analyse(false) : root;
}

/** True if the thread stored nothing that was not known. */
function takeStores(
  stores: Map<string | null, Interference>,
  handler: string | null,
  root: UnitRecord,
  giveUp: boolean,
): boolean {
  const earlier = stores.get(handler);
  const cells = new Map(earlier?.cells);
  let exposure = earlier?.exposure ?? 0;
  let stable = true;
  for (const { log } of recordsOf(root).keys()) {
    // Globals that are defined elsewhere are the outside's business in every thread.
    exposure |= log.clobbered & ~EXTERNAL;
    for (const [cell, stored] of log.stores ?? []) {
      const known = cells.get(cell);
      // What a handler writes is unknown at every read; only of a pointer is it kept where it may point.
      const exact = !giveUp && (handler === null || cell.type.kind === 'pointer');
      const next: Value | null = known === undefined ? stored : known && joinValues(known, stored);
      if (known === null || (known !== undefined && next !== null && equalValues(known, next))) continue;
      cells.set(cell, exact ? next : null);
      stable = false;
    }
  }
  stores.set(handler, { cells, exposure });
  return stable && exposure === (earlier?.exposure ?? 0);
}

function interferenceWith(handler: string | null, stores: ReadonlyMap<string | null, Interference>): Interference {
  const cells = new Map<Cell, Value | null>();
  let exposure = 0;
  for (const [other, stored] of stores) {
    if (other === handler) continue;
    exposure |= stored.exposure;
    for (const [cell, value] of stored.cells) {
      const known = cells.get(cell);
      cells.set(cell, known === undefined ? value : known && value && joinValues(known, value));
    }
  }
  return { cells, exposure };
}

function signatureOf({ cells, exposure }: Interference): string {
  const spell = (value: Value | null): string =>
    value === null
      ? ''
      : [value.lo, value.hi, value.nan, value.gap, value.stride, value.exact?.lo, value.exact?.hi, value.bases].join();
  const text = [...cells].map(([{ object, suffix }, value]) => `${object.base}${suffix} ${spell(value)}`).join();
  return `${exposure} ${createHash('sha1').update(text).digest('base64')}`;
}
