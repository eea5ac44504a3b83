/** What is kept of a value where its term cannot go: across a cached call, or from one pass over a loop to the next. */
import { isDeepStrictEqual } from 'node:util';
import { fromMagnitude, joinProgressions, type Progression } from '../../domains/progression/progression';
import type { ScalarType } from '../../ir/types';
import { magnitude } from '../../numeric/interval';
import { equalValues, fullRange, joinValues, type Value } from '../../numeric/value';
import { equalOrigins, joinOrigins, type Origins } from '../../terms/origins';

export interface Summary {
  readonly value: Value;
  readonly origins: Origins;
  /** Only for a value that grows with the clock. */
  readonly progression: Progression | null;
}

export function joinSummaries(a: Summary | null, b: Summary): Summary {
  if (a === null) return b;
  const tuple = ({ progression, value }: Summary): Progression => progression ?? fromMagnitude(magnitude(value));
  return {
    value: joinValues(a.value, b.value),
    origins: joinOrigins(a.origins, b.origins),
    progression: a.progression === null && b.progression === null ? null : joinProgressions(tuple(a), tuple(b)),
  };
}

/** Makes the contexts of calls alike, so that a program that takes too long has few of them. */
export function coarsened(type: ScalarType, { value, origins }: Summary): Summary {
  const wide = type.kind === 'float' ? joinValues(value, fullRange(type)) : value;
  return {
    value: wide,
    origins: origins.filter(({ kind }) => kind === 'unbounded-input').slice(0, 1),
    progression: null,
  };
}

export function equalSummaries(a: Summary, b: Summary): boolean {
  if (a === b) return true;
  return (
    equalValues(a.value, b.value) &&
    equalOrigins(a.origins, b.origins) &&
    (a.progression === b.progression || isDeepStrictEqual(a.progression, b.progression))
  );
}
