/** Checks of indices and pointers. */
import type { SiteId } from '../../ir/source';
import { hasNumbers, integerRange, makeValue, withoutNan } from '../../numeric/value';
import { assumeComparison, assumeWithin } from '../../terms/assume';
import type { Path } from '../../terms/path';
import { basesOf, NULL_POINTER, OFFSET_TYPE, OUTSIDE, pointerTo, withOffsets } from '../../terms/pointers';
import { resolve, valueOf } from '../../terms/ranges';
import type { Operation, Term } from '../../terms/term';
import type { Cell, MemoryObject } from '../memory/objects';
import type { Address, Target } from '../memory/reach';
import { RunEnds, type State } from '../memory/state';
import type { Frame } from '../run/frame';
import { doubt, escapes, isUnbounded, provesWithin, refutesWithin } from './doubt';

export function survive(state: State, path: Path | null): void {
  if (path === null) throw new RunEnds();
  state.path = path;
}

/** Checks an index, or a count of bytes. */
export function checkIndex(frame: Frame, state: State, index: Term, last: number, site: SiteId, isIndex = true): void {
  const { path } = state;
  const found = valueOf(index, path);
  if (found.lo >= 0 && found.hi <= last) return;
  const limit = { lo: 0, hi: last };
  const valid = last < 0 ? null : assumeWithin(index, integerRange(0, last), path, frame.builder.settings);
  doubt(frame, site, {
    terms: [index],
    certain: valid === null,
    evident: escapes(index, limit, path) || (index.isAtom && isUnbounded(index, path)),
    judge(refiner) {
      if (refiner !== null && provesWithin(frame, refiner, index, limit, path)) return null;
      const kind = 'index-out-of-bounds';
      return isIndex
        ? { kind, type: index.type, found, limit }
        : {
            kind,
            type: index.type,
            found: null,
            limit,
            detail: `up to ${found.hi} bytes, where there is room for ${last}`,
          };
    },
  });
  survive(state, valid);
}

/** A pointer from outside is taken to be valid, unless the program itself may have made it null. */
function mayBeNull(pointer: Term, path: Path, depth: number): boolean {
  const value = valueOf(pointer, path);
  if (!value.nan || !basesOf(value).includes(OUTSIDE)) return value.nan;
  const { definition } = resolve(pointer, path);
  if (definition.kind !== 'merge' || depth === 0) return false;
  return (
    mayBeNull(definition.sources[0], definition.fork.left, depth - 1) ||
    mayBeNull(definition.sources[1], definition.fork.right, depth - 1)
  );
}

export function checkNull(frame: Frame, state: State, pointer: Term, site: SiteId): void {
  const { path } = state;
  if (!mayBeNull(pointer, path, 6)) return;
  const value = valueOf(pointer, path);
  doubt(frame, site, {
    terms: [pointer],
    certain: !hasNumbers(value),
    evident: false,
    judge: (refiner) =>
      refiner !== null && refutesWithin(frame, refiner, pointer, NULL_POINTER, path)
        ? null
        : {
            kind: 'invalid-pointer',
            type: pointer.type,
            found: null,
            limit: null,
            detail: hasNumbers(value) ? 'it may be null' : 'it is null',
          },
  });
  survive(state, hasNumbers(value) ? assumeWithin(pointer, withoutNan(value), path, frame.builder.settings) : null);
}

export function doubtPointer(frame: Frame, { pointer, site }: Pick<Address, 'pointer' | 'site'>, detail: string): void {
  doubt(frame, site, {
    terms: pointer === null ? [] : [pointer],
    certain: false,
    evident: true,
    judge: () => ({ kind: 'invalid-pointer', type: pointer?.type ?? null, found: null, limit: null, detail }),
  });
}

/** An access of `size` bits that may leave its object. It is reported in elements of that size. */
export function doubtOffset(
  frame: Frame,
  state: State,
  { pointer, bits, site }: Address,
  { object, lo, hi }: Target,
  size: number,
): void {
  const { path } = state;
  const [unit, last] = [Math.max(size, 8), object.layout.bits - size];
  const bytes = { lo: Math.ceil(-bits / 8), hi: Math.floor((last - bits) / 8) };
  const alone = pointer === null || basesOf(valueOf(pointer, path)).length === 1;
  doubt(frame, site, {
    terms: pointer === null ? [] : [pointer],
    certain: alone && (lo > last || hi < 0),
    evident: pointer === null,
    judge(refiner) {
      if (refiner !== null && pointer !== null && provesWithin(frame, refiner, pointer, bytes, path)) return null;
      const kind = 'index-out-of-bounds';
      const name = object.name === '' ? 'the object' : `\`${object.name}\``;
      if (last < 0)
        return {
          kind,
          type: OFFSET_TYPE,
          found: null,
          limit: null,
          detail: `${name} has only ${object.layout.bits / 8} bytes`,
        };
      return {
        kind,
        type: OFFSET_TYPE,
        found: integerRange(Math.floor(lo / unit), Math.ceil(hi / unit)),
        limit: { lo: 0, hi: Math.floor(last / unit) },
        detail: `it points into ${name}`,
      };
    },
  });
  if (pointer === null || !alone) return;
  survive(
    state,
    bytes.lo > bytes.hi
      ? null
      : assumeWithin(
          pointer,
          withOffsets(pointer.value, makeValue(bytes.lo, bytes.hi), false),
          path,
          frame.builder.settings,
        ),
  );
}

/** Checks an access against the present size of an array of variable length. */
export function checkExtent(
  frame: Frame,
  state: State,
  { pointer, bits, site }: Address,
  object: MemoryObject,
  extent: Cell,
  size: number,
): void {
  const { builder } = frame;
  const { path } = state;
  const apply = (operation: Operation, ...operands: Term[]): Term =>
    builder.apply(operation, OFFSET_TYPE, operands, path).term;
  const bytes = Math.ceil((bits + size) / 8);
  const reach = builder.opaque(OFFSET_TYPE, integerRange(bytes, bytes));
  const offset =
    pointer && apply({ kind: 'distance', scale: 1 }, pointer, builder.opaque(pointer.type, pointerTo(object.base)));
  const left = offset === null ? reach : apply({ kind: 'arithmetic', operator: '+', fused: 0 }, offset, reach);
  const right = apply({ kind: 'convert' }, frame.cells.load(state, extent));
  const failure = assumeComparison(
    { kind: 'comparison', operator: '>', left, right, holds: true },
    path,
    builder.settings,
  );
  if (failure === null) return;
  doubt(frame, site, {
    terms: [left, right],
    certain: false,
    evident: false,
    judge: (refiner) =>
      refiner?.refutes(failure, path)
        ? null
        : {
            kind: 'index-out-of-bounds',
            type: OFFSET_TYPE,
            found: null,
            limit: null,
            detail: `it may be past the end of \`${object.name}\``,
          },
  });
}
