/** Where a value comes from, to explain an alarm and to tell which values grow with the clock. */
import type { SiteId } from '../ir/source';

export interface TermOrigin {
  /** Equal for equal origins; sets are sorted by it. */
  readonly key: string;
  /** `wrapping` marks an unsigned counter for as long as its wrap would show in the value. */
  readonly kind: 'unbounded-input' | 'growing' | 'wrapping';
  readonly name: string;
  readonly source: 'call' | 'volatile' | 'parameter' | 'global' | 'uninitialised' | 'variable' | 'other';
  readonly location: { readonly function: string; readonly site: SiteId };
  readonly unstablePole?: { readonly real: number; readonly imaginary: number };
  /** It grows with the turns of a counted loop, which are the clock only if nothing ticks. */
  readonly counted?: boolean;
}

export type Origins = readonly TermOrigin[];

export const NO_ORIGINS: Origins = [];

/** More than a message could name. The cap keeps sets small where everything feeds everything. */
const MOST_OF_A_KIND = 18;

const MOST_OF_A_PLACE = 6;

function samePlace(a: TermOrigin, b: TermOrigin): boolean {
  return a.kind === b.kind && a.location.site === b.location.site && a.location.function === b.location.function;
}

export function origin(fields: Omit<TermOrigin, 'key'>): TermOrigin {
  const { kind, name, location, unstablePole, counted } = fields;
  return {
    ...fields,
    key: [kind, location.function, location.site, name, unstablePole?.real, unstablePole?.imaginary, counted].join(' '),
  };
}

export function joinOrigins(a: Origins, b: Origins): Origins {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  const added = b.filter((each) => !a.some((known) => known.key === each.key));
  if (added.length === 0) return a;
  const sorted = [...a, ...added].sort((x, y) => (x.key < y.key ? -1 : 1));
  // The fields of one struct must not crowd out every other input.
  const few = sorted.filter(
    (each, index) => index < MOST_OF_A_PLACE || !samePlace(each, sorted[index - MOST_OF_A_PLACE]),
  );
  const kept = few.filter((each, index) => index < MOST_OF_A_KIND || few[index - MOST_OF_A_KIND].kind !== each.kind);
  return equalOrigins(kept, a) ? a : kept;
}

export function equalOrigins(a: Origins, b: Origins): boolean {
  return a === b || (a.length === b.length && a.every((each, index) => each.key === b[index].key));
}

export function hasOrigin(origins: Origins, kind: TermOrigin['kind']): boolean {
  return origins.length > 0 && origins.some((each) => each.kind === kind);
}

export function withoutOrigins(origins: Origins, kind: TermOrigin['kind']): Origins {
  return hasOrigin(origins, kind) ? origins.filter((each) => each.kind !== kind) : origins;
}
