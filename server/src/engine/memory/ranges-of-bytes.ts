/** Copies and fills of whole ranges: structs by value, `memcpy` and `memset`. */
import type { SiteId } from '../../ir/source';
import type { ScalarType } from '../../ir/types';
import { gcd } from '../../numeric/value';
import { ANYWHERE, anyValue } from '../../terms/pointers';
import type { Term } from '../../terms/term';
import type { Frame } from '../run/frame';
import { clobber, noteUpdate, read, storeCell, type Reading } from './access';
import { ADDRESSED, type Cell, type Piece } from './objects';
import { isSingle, type Reach } from './reach';
import type { State } from './state';

/** Gives a scalar of the new contents. `piece` counts from their start, and may recur. */
export type Contents = (type: ScalarType, piece: Pick<Piece, 'offset' | 'last' | 'stride'>) => Term;

/** With more places to land than this, a range leaves unknown all that it may touch. */
const MOST_LANDINGS = 128;

export function contentsOf(frame: Frame, state: State, source: Reach, reading: Reading): Contents {
  return (type, { offset, last, stride }) => {
    const targets = source.targets.map((target) => ({
      object: target.object,
      lo: target.lo + offset,
      hi: target.hi + last,
      stride: gcd(target.lo === target.hi ? 0 : target.stride, stride) || 8,
    }));
    const address = {
      ...source.address,
      bits: source.address.bits + offset,
      pointer: offset === last ? source.address.pointer : null,
    };
    const register = source.register !== null && offset === last ? source.register + offset : null;
    return read(frame, state, { ...source, address, targets, register }, type, reading);
  };
}

/** In bits: from `least` to `most`, in multiples of `step`. */
export interface Length {
  readonly least: number;
  readonly most: number;
  readonly step: number;
}

export const exactly = (bits: number): Length => ({ least: bits, most: bits, step: 8 });

/** All is read before anything is written. */
export function writeRange(
  frame: Frame,
  state: State,
  reach: Reach,
  length: Length,
  contents: Contents,
  site: SiteId,
): void {
  const bits = length.most;
  const stores: { cell: Cell; term: Term; surely: boolean }[] = [];
  const unknown = ({ type }: Cell): Term => frame.input(type, anyValue(type, ANYWHERE));
  for (const { object, lo, hi, stride } of reach.targets) {
    const shared = object.sharedArrayAt(lo);
    const repeats = shared !== null && hi + bits <= shared.end && stride % shared.elementBits === 0;
    if (!repeats && (hi - lo) / stride >= MOST_LANDINGS) {
      for (const { cell } of object.piecesIn(lo, hi + bits - lo))
        stores.push({ cell, term: unknown(cell), surely: true });
      continue;
    }
    for (let start = lo; start <= (repeats ? lo : hi); start += stride) {
      for (const { cell, offset, last, stride: step, count } of object.piecesIn(start, bits)) {
        const end = last + cell.type.bits - start;
        const inside = offset >= start && end <= bits;
        // A length that varies may end within a scalar, unless it moves in whole scalars.
        const cut =
          end > length.least &&
          (length.step % cell.type.bits !== 0 || (offset - start - length.least) % cell.type.bits !== 0);
        const term = inside
          ? contents(cell.type, { offset: offset - start, last: last - start, stride: step })
          : unknown(cell);
        stores.push({
          cell,
          term: cut ? unknown(cell) : term,
          surely: isSingle(reach) && count === cell.count && end <= length.least,
        });
      }
    }
  }
  if (reach.wild) clobber(frame, state, ADDRESSED);
  frame.steps += stores.length;
  for (const { cell, term, surely } of stores) {
    storeCell(frame, state, cell, term, surely);
    noteUpdate(frame, cell, term, site);
  }
}
