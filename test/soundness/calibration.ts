/**
 * The costly domains work only where an alarm remains. To put them to the test, the limit of an assertion is moved just
 * inside what a run has reached, so that it really fails and must not be proved.
 */
import { nextDown, nextUp } from '../../server/src/numeric/rounding';
import { UNCALIBRATED } from './generator/block';
import type { Event, Seen } from './native/machine';
import type { Extent } from './native/probes';
import { trimmed } from './sites';

export interface Challenge {
  readonly source: string;
  /** The failure that a run of `source` meets. */
  readonly trap: Event;
}

/** The tested expressions, as `trimmed` names them. */
export function assertedExtents(source: string): Map<string, { upper: boolean; limitAt: number }> {
  const assertions = [...source.matchAll(/(?<=assert\()(.*) ([<>])= (?=-?1e\+300\))/g)];
  return new Map(
    assertions.map(({ 0: whole, 1: tested, 2: side, index: start }) => [
      trimmed(source, { start, end: start + tested.length }),
      { upper: side === '<', limitAt: start + whole.length },
    ]),
  );
}

export function challengesOf(source: string, seen: readonly Seen[]): Challenge[] {
  const asserted = assertedExtents(source);
  return seen.flatMap(({ probe, count, low, high }) => {
    const assertion = probe.role !== 'constraint' && asserted.get(trimmed(source, probe as Extent));
    if (!assertion || count === 0) return [];
    const { value, clock } = assertion.upper ? high : low;
    if (!(Math.abs(Number(value)) < UNCALIBRATED)) return [];
    const limit = (assertion.upper ? nextDown : nextUp)(Number(value)).toExponential();
    const changed = source.slice(0, assertion.limitAt) + source.slice(assertion.limitAt).replace(/^[^)]*/, limit);
    return [{ source: changed, trap: { probe: { ...probe, role: 'assertion' as const }, kind: 'assertion', clock } }];
  });
}
