/** Where an access may land, once the runs in which it is invalid have been reported and dropped. */
import type { SiteId } from '../../ir/source';
import { hasNumbers, meetValues, modulo, type Value } from '../../numeric/value';
import type { Path } from '../../terms/path';
import { ABSOLUTE, advancePointer, ANYWHERE, basesOf, DANGLING, OUTSIDE } from '../../terms/pointers';
import { resolve, valueOf } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import { checkExtent, checkNull, doubtOffset, doubtPointer } from '../findings/memory-checks';
import type { Frame } from '../run/frame';
import type { MemoryObject } from './objects';
import { RunEnds, type State } from './state';

/** `bits` past the start of `object`, or past `pointer`. */
export interface Address {
  readonly object: MemoryObject | null;
  readonly pointer: Term | null;
  readonly bits: number;
  readonly site: SiteId;
}

/** The offsets from `lo` to `hi` at multiples of `stride`, in bits. */
export interface Target {
  readonly object: MemoryObject;
  readonly lo: number;
  readonly hi: number;
  readonly stride: number;
}

export interface Reach {
  readonly address: Address;
  readonly targets: readonly Target[];
  /** It may land in memory that is no object of the program. */
  readonly elsewhere: boolean;
  /** It may land anywhere at all. */
  readonly wild: boolean;
  /** The address in bits, if it is that of one register. */
  readonly register: number | null;
}

/** A pointer that is chosen among more than this is taken as one value. */
const MOST_ALTERNATIVES = 32;

export function isSingle({ targets, elsewhere }: Reach): boolean {
  return targets.length === 1 && !elsewhere && targets[0].lo === targets[0].hi;
}

export function reachOf(frame: Frame, state: State, address: Address, size: number, writes: boolean): Reach {
  const { object, pointer, bits, site } = address;
  const targets: Target[] = [];
  const reach = { address, targets, elsewhere: false, wild: false, register: null as number | null };
  const land = (inside: MemoryObject, lo: number, hi: number, stride: number, trusted: boolean): void => {
    if (writes && inside.kind === 'constant') return doubtPointer(frame, address, 'the object is constant');
    const last = inside.layout.bits - size;
    if (inside.extent !== null && !trusted) checkExtent(frame, state, address, inside, inside.extent, size);
    if (lo < 0 || hi > last) {
      if (trusted || inside.isOpenEnded) {
        reach.elsewhere = true;
        if (inside.isOpenEnded)
          frame.log.assume(
            inside.declared ?? frame.at(site),
            `\`${inside.name}\` is taken to be large enough for every access.`,
          );
      } else doubtOffset(frame, state, address, { object: inside, lo, hi, stride }, size);
      [lo, hi] = [lo < 0 ? modulo(lo, stride) : lo, hi > last ? last - modulo(last - modulo(lo, stride), stride) : hi];
    }
    if (lo <= hi) targets.push({ object: inside, lo, hi, stride });
  };

  if (pointer === null) land(object as MemoryObject, bits, bits, 8, false);
  else {
    checkNull(frame, state, pointer, site);
    const values = alternatives(pointer, state.path, MOST_ALTERNATIVES);
    for (const value of values) {
      const bases = basesOf(value);
      for (const base of bases) {
        const inside = frame.object(base);
        const stride = 8 * (value.lo === value.hi ? 1 : value.stride);
        if (inside !== null) land(inside, 8 * value.lo + bits, 8 * value.hi + bits, stride, bases.includes(OUTSIDE));
        else if (base === OUTSIDE || base === ABSOLUTE) {
          reach.elsewhere = true;
          if (base === OUTSIDE)
            frame.log.assume(
              frame.at(site),
              'A pointer from outside is taken to be valid, and to point to no variable of this program.',
            );
          else if (values.length + bases.length === 2 && value.lo === value.hi) reach.register = 8 * value.lo + bits;
        } else {
          doubtPointer(
            frame,
            address,
            base === DANGLING
              ? 'it may point to a local of a function that has returned'
              : 'what it points to is not known',
          );
          if (base === ANYWHERE) reach.elsewhere = reach.wild = true;
        }
      }
    }
  }
  if (targets.length === 0 && !reach.elsewhere) throw new RunEnds();
  return reach;
}

/** One value mixes the offsets into different objects; the terms that it was chosen from keep them apart. */
function alternatives(pointer: Term, path: Path, most: number): Value[] {
  const value = valueOf(pointer, path);
  const { definition } = resolve(pointer, path);
  const { sources } = definition;
  if (basesOf(value).length <= 1 || value.lo === value.hi || sources.length > most) return [value];
  let parts = [value];
  if (definition.kind === 'merge' || definition.kind === 'select') {
    parts = sources.flatMap((source) => alternatives(source, path, most - sources.length));
  } else if (definition.kind === 'operation' && definition.operation.kind === 'advance') {
    const { scale } = definition.operation;
    parts = alternatives(sources[0], path, most - 1).map((part) =>
      advancePointer(part, valueOf(sources[1], path), scale),
    );
  }
  return parts.length > most ? [value] : parts.map((part) => meetValues(part, value)).filter(hasNumbers);
}
