/** Legal code that goes wrong with time: a total that stalls, a count that a float cannot hold, a counter that wraps. */
import { lastClockWithin, type Progression } from '../../domains/progression/progression';
import type { SiteId } from '../../ir/source';
import { leastMagnitude, magnitude, type Interval } from '../../numeric/interval';
import { unitRoundoff } from '../../numeric/rounding';
import { fullRange, gcd } from '../../numeric/value';
import type { Origins, TermOrigin } from '../../terms/origins';
import { valueOf } from '../../terms/ranges';
import type { Operation, Term } from '../../terms/term';
import type { Finding, NoteKind, Origin } from '../contract';
import { progressionOf } from '../loops/growth';
import type { Head } from '../loops/head';
import type { Horizon } from '../loops/horizon';
import type { State } from '../memory/state';
import type { Frame } from '../run/frame';
import { keyOf } from './log';

/** A thousand years at a kilohertz. What takes longer is the remedy working, not a fault. */
const MOST_TICKS_OF_INTEREST = 2 ** 45;

export function publicOrigins(origins: Origins): Origin[] {
  return origins.flatMap(({ kind, name, source, location }) =>
    kind === 'wrapping' ? [] : [{ kind, name, source, location }],
  );
}

/** Null where it is too far away to matter. */
function noteFor(
  frame: Frame,
  kind: NoteKind,
  growing: TermOrigin,
  fields: Pick<Finding, 'location' | 'type' | 'found' | 'increment'> & { limit: Interval },
  progression: Progression | null,
): Finding | null {
  const hint = progression === null ? null : lastClockWithin(progression, fields.limit.hi);
  if (hint !== null && hint > MOST_TICKS_OF_INTEREST) return null;
  const calls = frame.running?.calls ?? [];
  return {
    kind,
    certain: false,
    variable: growing.name,
    origins: publicOrigins([growing]),
    calls,
    clockHint: hint !== null && hint >= 0 ? hint : null,
    ...fields,
  };
}

/** Looks at an operation on values that may grow or wrap. */
export function noteUses(
  frame: Frame,
  state: State,
  operation: Operation,
  result: Term,
  operands: readonly Term[],
  site: SiteId,
): void {
  const [first] = operands;
  const toFloat = operation.kind === 'convert' && first.type.kind === 'int' && result.type.kind === 'float';
  const orders = operation.kind === 'compare' && operation.operator !== '==' && operation.operator !== '!=';
  const showsWrap = toFloat || orders || (operation.kind === 'arithmetic' && operation.operator === '/');
  for (const { kind, key } of operands.flatMap((operand) => operand.origins)) {
    if (kind !== 'wrapping') continue;
    // An index that wraps and stays within its array goes round a ring.
    const hides =
      operation.kind === 'compare' || operation.kind === 'advance' || !result.origins.some((each) => each.key === key);
    if (showsWrap || hides) frame.log.add(`use ${showsWrap} ${key}`, { kind: 'counter-use', origin: key, showsWrap });
  }

  const growing = toFloat ? first.origins.find(({ kind }) => kind === 'growing') : undefined;
  if (growing === undefined || result.type.kind !== 'float') return;
  const found = valueOf(first, state.path);
  const common = found.exact === null && found.stride > 1 ? gcd(gcd(found.stride, found.lo), 2 ** 30) : 1;
  const exact = common / unitRoundoff(result.type.format, 'nearest');
  if (magnitude(found) <= exact) return;
  const location = frame.at(site);
  const note = noteFor(
    frame,
    'precision-loss',
    growing,
    { location, type: result.type, found, limit: { lo: -exact, hi: exact } },
    progressionOf(first, frame.progressions),
  );
  if (note !== null) frame.log.add(`note ${keyOf(location)}`, { kind: 'note', note });
}

/** Reports a head that grows with the clock, and what becomes of it if it is only ever added to. */
export function noteGrowth(
  frame: Frame,
  { cell, own, range, progression, solution }: Head,
  { steps, role }: Horizon,
): void {
  const [growing, wrapping] = ['growing', 'wrapping'].map((wanted) => own.find(({ kind }) => kind === wanted));
  if (growing === undefined) return;
  const { type, object } = cell;
  const { name, location } = growing;
  if (progression !== null) {
    const global = object.kind === 'global' ? object.base : null;
    const variable = { name, location, global, type, progression, value: range, lastTick: steps };
    frame.log.add(`growing ${growing.key}`, { kind: 'growing', variable, counted: growing.counted === true });
  }
  const increment = solution?.increment;
  if (role !== 'clock' || increment === undefined) return;

  const least = leastMagnitude(increment);
  if (type.kind === 'float' && type.format !== 'real' && least > 0) {
    const stall = 2 ** Math.ceil(Math.log2(least / unitRoundoff(type.format, 'nearest')));
    const reached = increment.lo > 0 ? range.hi : -range.lo;
    const slowest = stall / magnitude(increment) > MOST_TICKS_OF_INTEREST;
    const note =
      reached >= stall && !slowest
        ? noteFor(
            frame,
            'stall',
            growing,
            { location, type, found: range, increment: least, limit: { lo: -stall, hi: stall } },
            progression,
          )
        : null;
    if (note !== null) frame.log.add(`note ${keyOf(location)}`, { kind: 'note', note });
  }
  if (type.kind !== 'int' || wrapping === undefined) return;
  const { lo, hi } = fullRange(type);
  // A step that spans much of the type mixes bits, as in a checksum; it does not count.
  if (increment.hi >= hi / 4 || hi / increment.hi > MOST_TICKS_OF_INTEREST) return;
  const note = noteFor(
    frame,
    'counter-wrap',
    growing,
    { location, type, found: range, limit: { lo, hi } },
    progression,
  );
  if (note !== null)
    frame.log.add(`counter ${wrapping.key}`, {
      kind: 'counter',
      origin: wrapping.key,
      note,
      steady: increment.lo === increment.hi,
    });
}
