/** Reads and writes of scalars, at whatever type and offset. */
import type { InputRange } from '../../ir/code';
import type { SiteId } from '../../ir/source';
import type { ScalarType } from '../../ir/types';
import { gcd, joinValues } from '../../numeric/value';
import { sameType } from '../../terms/builder';
import { ANYWHERE, anyValue, OUTSIDE, pointerTo, vaguePointer } from '../../terms/pointers';
import { Path, type Fork } from '../../terms/path';
import { valueOf } from '../../terms/ranges';
import type { Definition, Term } from '../../terms/term';
import { assumeShare } from '../loops/windows';
import { noteChannel } from '../run/channels';
import type { Frame } from '../run/frame';
import { assemble, placed, type Placed } from './bit-patterns';
import { initialValue } from './initial-values';
import { ADDRESSED, nameOf, type Cell, type MemoryObject, type Piece } from './objects';
import { isSingle, type Reach, type Target } from './reach';
import { reinterpreted } from './reinterpretation';
import type { State } from './state';
import { lastStoreIn, readsWhere, recogniseRead } from './table-reads';

export interface Reading {
  readonly site: SiteId;
  readonly volatile?: { readonly name: string } | undefined;
}

/** An access that may land at more offsets than this, shared cells aside, reads or leaves unknown values. */
const MOST_OFFSETS = 2048;

export function read(frame: Frame, state: State, reach: Reach, type: ScalarType, reading: Reading): Term {
  const { targets, address } = reach;
  if (isSingle(reach)) return readAt(frame, state, targets[0].object, targets[0].lo, type, reading, null);
  const sources = targets.flatMap((target) => {
    const offsets = offsetsOf(target, type.bits);
    frame.steps += offsets?.length ?? 0;
    return (
      offsets?.map((offset) => readAt(frame, state, target.object, offset, type, reading, target)) ??
      frame.input(type, anyValue(type, ANYWHERE))
    );
  });
  if (reach.elsewhere) sources.push(readElsewhere(frame, reach, type, reading));
  if (targets.length === 0 || address.pointer === null)
    return sources.length === 1 ? sources[0] : frame.builder.oneOf(type, anyOf(sources), state.path);

  const [{ lo, hi, stride }] = targets;
  const table = targets.length === 1 && !reach.elsewhere && sources.length === (hi - lo) / stride + 1;
  const offset = address.pointer;
  const term = frame.builder.oneOf(
    type,
    table ? { kind: 'select', offset, first: (lo - address.bits) / 8, step: stride / 8, sources } : anyOf(sources),
    state.path,
  );
  if (targets.length > 1 || reach.elsewhere) return term;
  const store = lastStoreIn(sources);
  if (store !== null && readsWhere(term, store, 'after')) return store.stored;
  const entry = recogniseRead(frame, offset.canonical, {
    term,
    sources,
    at: address.bits,
    from: lo,
    stride,
    path: state.path,
  });
  if (frame.shares.size > 0) assumeShare(frame, state, entry);
  return entry;
}

const anyOf = (sources: readonly Term[]): Definition => ({ kind: 'opaque', sources, oneOf: true });

function readElsewhere(frame: Frame, { register, wild }: Reach, type: ScalarType, { site, volatile }: Reading): Term {
  const input =
    register === null ? undefined : covering(frame.context.catalogue.program.registers, register, register + type.bits);
  const name = wild ? '' : (volatile?.name ?? 'outside memory');
  const source = { name, source: volatile ? 'volatile' : 'other', location: frame.at(site) } as const;
  if (input !== undefined && type.kind !== 'pointer') return frame.bounded(type, input, source);
  return frame.unbounded(type, source, wild ? ANYWHERE : OUTSIDE);
}

function covering(inputs: readonly InputRange[], from: number, to: number): InputRange | undefined {
  return inputs.find(({ offset, bits }) => offset <= from && to <= offset + bits);
}

/** Enough offsets to meet every cell that the target can, in every way; null if they are too many. */
function offsetsOf({ object, lo, hi, stride }: Target, bits: number): number[] | null {
  const offsets: number[] = [];
  let skipFrom = Infinity;
  for (let offset = lo; offset <= hi; offset += stride) {
    const shared = hi - lo > 64 * stride || object.layout.bits > 4096 ? object.sharedArrayAt(offset) : null;
    if (shared === null) skipFrom = Infinity;
    else if (skipFrom === Infinity) skipFrom = offset + (stride * shared.elementBits) / gcd(stride, shared.elementBits);
    else if (offset >= skipFrom && offset + bits <= shared.end) {
      // From here to the end of the array, the offsets repeat those of its first elements.
      offset += Math.floor((shared.end - bits - offset) / stride) * stride;
      skipFrom = Infinity;
      continue;
    }
    if (shared !== null && offset + stride >= shared.end) skipFrom = Infinity;
    if (offsets.push(offset) > MOST_OFFSETS) return null;
  }
  return offsets;
}

/** `among` is the whole target, where `offset` may stand for other offsets of it. */
function readAt(
  frame: Frame,
  state: State,
  object: MemoryObject,
  offset: number,
  type: ScalarType,
  reading: Reading,
  among: Target | null,
): Term {
  const pieces = object.piecesIn(offset, type.bits);
  const aligned = pieces.filter((piece) => piece.offset === offset && piece.cell.type.bits === type.bits);
  const match =
    aligned.find((piece) => sameType(piece.cell.type, type)) ??
    aligned.find((piece) => piece.cell.type.kind === 'int' && type.kind === 'int' && !type.isBool);
  if (match !== undefined) {
    const term = readPiece(frame, state, match, reading, among);
    return sameType(term.type, type) ? term : frame.builder.apply({ kind: 'convert' }, type, [term], state.path).term;
  }
  const parts = (aligned.length > 0 ? [aligned[0]] : pieces).map((piece) => ({
    piece,
    term: readPiece(frame, state, piece, reading, among),
  }));
  const value = assemble(
    type,
    offset,
    parts.map(({ piece, term }) => placed(term, piece.offset, state.path)),
  );
  return aligned.length > 0
    ? reinterpreted(frame.builder, type, value, parts[0].term, state.path)
    : frame.builder.derived(
        type,
        value,
        parts.map(({ term }) => term),
      );
}

export function readPiece(
  frame: Frame,
  state: State,
  { cell, offset }: Piece,
  { site, volatile }: Reading,
  among: Target | null,
): Term {
  const { object, type } = cell;
  if (object.inputs.length > 0 && type.kind !== 'pointer') {
    const [from, to] = among !== null && cell.count > 1 ? [among.lo, among.hi] : [offset, offset];
    const input = covering(object.inputs, from, to + type.bits);
    if (input !== undefined)
      return frame.bounded(type, input, { name: nameOf(cell), source: 'global', location: frame.at(site) });
  }
  if (volatile !== undefined && type.kind !== 'pointer') {
    // A directive can name the variable, but not the pointer by which it is reached.
    const name =
      object.kind === 'global' && !volatile.name.startsWith(object.name)
        ? nameOf(cell).replace(/\[\d+\]/g, '[]')
        : volatile.name;
    return frame.unbounded(type, { name, source: 'volatile', location: frame.at(site) }, OUTSIDE);
  }
  const { interference } = frame.context;
  const foreign =
    interference === null ? undefined : interference.exposure & object.exposure ? null : interference.cells.get(cell);
  if (foreign === null)
    return frame.unbounded(type, { name: nameOf(cell), source: 'global', location: frame.at(site) }, ANYWHERE);
  if (object.initialisers === null && object.declared === null) frame.log.noteRead(nameOf(cell), frame.at(site));

  const constant = object.kind === 'constant' ? initialValue(cell) : null;
  const term = constant === null ? frame.cells.load(state, cell) : frame.builder.opaque(type, constant);
  const extra = volatile === undefined ? foreign : joinValues(foreign ?? term.value, vaguePointer(OUTSIDE));
  if (extra !== undefined) return frame.builder.derived(type, joinValues(valueOf(term, state.path), extra), [term]);
  if (cell.count === 1) return term;
  const element = frame.builder.oneOf(type, { kind: 'opaque', sources: [term], oneOf: true, shared: true }, state.path);
  return among === null
    ? recogniseRead(frame, cell, {
        term: element,
        sources: [element],
        at: offset,
        from: offset,
        stride: 8,
        path: state.path,
      })
    : element;
}

export function write(frame: Frame, state: State, reach: Reach, term: Term, type: ScalarType, site: SiteId): void {
  if (reach.wild) clobber(frame, state, ADDRESSED);
  const surely = isSingle(reach);
  for (const target of reach.targets) {
    const { object, lo, hi } = target;
    const offsets = lo === hi ? [lo] : offsetsOf(target, type.bits);
    if (offsets === null) {
      for (const { cell } of object.piecesIn(lo, hi + type.bits - lo))
        storeCell(frame, state, cell, frame.input(cell.type, anyValue(cell.type, ANYWHERE)), true);
      continue;
    }
    frame.steps += offsets.length;
    for (const offset of offsets) {
      for (const piece of object.piecesIn(offset, type.bits)) {
        const { cell } = piece;
        const stored =
          piece.offset === offset && sameType(cell.type, type)
            ? term
            : overwritten(frame, state, piece, { ...placed(term, offset, state.path), type }, term);
        if (!surely) noteChannel(frame, state, cell, stored);
        const selects = !surely && cell.count === 1 && stored === term && frame.strategy.targets !== null;
        storeCell(
          frame,
          state,
          cell,
          stored,
          surely && cell.count === 1,
          selects ? forkAt(frame, state, reach, offset) : undefined,
        );
        noteUpdate(frame, cell, term, site);
      }
    }
  }
}

/** Tells the costly domains that the store lands at `offset` exactly when the pointer says so. */
function forkAt(
  { builder }: Frame,
  { path }: State,
  { address: { pointer, bits }, targets, elsewhere }: Reach,
  offset: number,
): Fork | undefined {
  if (pointer === null || targets.length > 1 || elsewhere) return undefined;
  const value = pointerTo(targets[0].object.base, (offset - bits) / 8);
  const right = builder.opaque(pointer.type, value);
  const fork = builder.fork(
    new Path(path, { kind: 'comparison', operator: '!=', left: pointer, right, holds: true }, path.facts),
    new Path(path, { kind: 'within', term: pointer, value }, path.facts),
  );
  return { ...fork, landing: { pointer, offset: value.lo } };
}

export function noteUpdate(frame: Frame, cell: Cell, term: Term, site: SiteId): void {
  if (term.carried && (term.definition.kind === 'operation' || !frame.updates.has(cell)))
    frame.updates.set(cell, frame.at(site));
}

/** What a cell holds once a scalar of another type or extent has been written over it. */
function overwritten(frame: Frame, state: State, { cell, offset }: Piece, written: Placed, term: Term): Term {
  const covered = written.offset <= offset && offset + cell.type.bits <= written.offset + written.type.bits;
  const old = covered ? [] : [frame.cells.load(state, cell)];
  const parts = old.map((each) => ({ type: cell.type, offset, value: valueOf(each, state.path) }));
  const value = assemble(cell.type, offset, [...parts, written]);
  if (offset === written.offset && cell.type.bits === written.type.bits)
    return reinterpreted(frame.builder, cell.type, value, term, state.path);
  return frame.builder.derived(cell.type, value, [...old, term]);
}

/** Every store that the program makes to a cell that others can see goes through here. */
export function storeCell(frame: Frame, state: State, cell: Cell, term: Term, surely: boolean, fork?: Fork): void {
  if (surely) frame.cells.store(state, cell, term);
  else frame.cells.mayStore(state, cell, term, fork);
  if (cell.object.exposure === 0) return;
  for (const scope of frame.scopes) scope.noteWrite(cell, null);
  if (frame.context.interference !== null && !frame.cells.own.has(cell.object))
    frame.log.noteStore(cell, valueOf(term, state.path));
}

export function clobber(frame: Frame, state: State, exposure: number): void {
  frame.cells.clobber(state, exposure);
  frame.log.clobbered |= exposure;
  for (const scope of frame.scopes) scope.clobbered |= exposure;
}
