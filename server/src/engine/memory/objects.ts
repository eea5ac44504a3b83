/** Objects, and the cells into which their layout divides them: one for each scalar. Offsets count bits. */
import type { InputRange } from '../../ir/code';
import type { Initialiser } from '../../ir/program';
import { isScalar, type ArrayLayout, type Layout, type ScalarType } from '../../ir/types';
import { gcd, type Value } from '../../numeric/value';
import type { Location } from '../contract';
import { EffortExceeded } from '../run/context';

/** Who else can write an object, as bits: code with no body, a wild pointer, code that was not understood. */
export const EXTERNAL = 1;
export const ADDRESSED = 2;
export const GLOBAL = 4;

/** The elements of an array with more scalars than this share one set of cells. */
const MOST_CELLS_IN_ARRAY = 600;
/** A range that touches no more elements of such an array than this is taken element by element. */
const MOST_SEPARATE_ELEMENTS = 8;

/** Only structs that double at each level of nesting have so many scalars outside arrays. */
const MOST_PIECES = 200_000;

export interface Cell {
  readonly object: MemoryObject;
  readonly offset: number;
  readonly type: ScalarType;
  /** How many scalars it stands for. */
  readonly count: number;
  /** How it is reached from the object, such as `.gains[2]`. */
  readonly suffix: string;
}

/** Where a cell lies: `count` times from `offset` to `last`, at multiples of `stride`. */
export interface Piece {
  readonly cell: Cell;
  readonly offset: number;
  readonly last: number;
  readonly stride: number;
  readonly count: number;
}

interface Traits {
  /** A `pointee` is what a parameter points to when no caller is in view. It may be the first of an array. */
  readonly kind: 'global' | 'constant' | 'local' | 'pointee' | 'clock';
  readonly exposure: number;
  readonly declared?: Location;
  readonly initialisers?: readonly Initialiser[] | null;
  readonly inputs?: readonly InputRange[];
  /** The function outside whose calls nothing names it. */
  readonly owner?: string | null;
}

const NO_INPUTS: readonly InputRange[] = [];
const FUNCTION_PREFIX = '#function#';
const LOCAL_PREFIX = '#local#';

export const functionBase = (key: string): string => FUNCTION_PREFIX + key;
export const functionAt = (base: string): string | null =>
  base.startsWith(FUNCTION_PREFIX) ? base.slice(FUNCTION_PREFIX.length) : null;
export const localBase = (key: string, depth: number, index: number): string =>
  `${LOCAL_PREFIX}${key}#${depth}#${index}`;

export function parseLocalBase(base: string): { key: string; depth: number; index: number } | null {
  if (!base.startsWith(LOCAL_PREFIX)) return null;
  const [key, depth, index] = base.slice(LOCAL_PREFIX.length).split('#');
  return { key, depth: Number(depth), index: Number(index) };
}

export function nameOf({ object, suffix }: Cell): string {
  if (object.kind !== 'pointee') return object.name + suffix;
  return suffix.startsWith('.')
    ? `${object.name}->${suffix.slice(1)}`
    : suffix === ''
      ? `*${object.name}`
      : `(*${object.name})${suffix}`;
}

export class MemoryObject {
  readonly kind: Traits['kind'];
  readonly exposure: number;
  readonly declared: Location | null;
  readonly initialisers: readonly Initialiser[] | null;
  readonly inputs: readonly InputRange[];
  readonly owner: string | null;
  /** The one cell of a scalar object. */
  readonly only: Cell | null;
  /** For an array of variable length, the cell that holds its size in bytes. */
  extent: Cell | null = null;
  /** Filled on first use. */
  initialValues: ReadonlyMap<Cell, Value> | null = null;
  private cells: Map<string, Cell> | null = null;
  private accesses: Map<number, readonly Piece[]> | null = null;

  constructor(
    /** Its name in pointers. */
    readonly base: string,
    readonly name: string,
    readonly layout: Layout,
    traits: Traits,
  ) {
    this.kind = traits.kind;
    this.exposure = traits.exposure;
    this.declared = traits.declared ?? null;
    this.initialisers = traits.initialisers ?? null;
    this.inputs = traits.inputs ?? NO_INPUTS;
    this.owner = traits.owner ?? null;
    this.only = isScalar(layout) ? { object: this, offset: 0, type: layout, count: 1, suffix: '' } : null;
  }

  /** Nothing is known of what lies beyond its end, or of where that is. */
  get isOpenEnded(): boolean {
    return this.kind === 'pointee' || (this.layout.bits === 0 && this.initialisers === null && this.kind !== 'local');
  }

  /** The pieces that overlap a range. The members of a union overlap each other. */
  piecesIn(offset: number, bits: number): readonly Piece[] {
    const { only } = this;
    if (only !== null)
      return offset < only.type.bits && offset + bits > 0
        ? [{ cell: only, offset: 0, last: 0, stride: 0, count: 1 }]
        : [];
    const key = bits <= 64 && offset < 2 ** 16 ? offset * 128 + bits : -1;
    const known = this.accesses?.get(key);
    if (known !== undefined) return known;
    const pieces: Piece[] = [];
    const whole = { home: 0, suffix: '', shared: 1, offset: 0, last: 0, stride: 0, count: 1 };
    this.collect(this.layout, whole, offset, offset + bits, pieces);
    if (key >= 0) (this.accesses ??= new Map()).set(key, pieces);
    return pieces;
  }

  /** The outermost array around `offset` whose elements share their cells. */
  sharedArrayAt(offset: number): { end: number; elementBits: number } | null {
    let [layout, start] = [this.layout, 0];
    while (!isScalar(layout)) {
      if (layout.kind === 'array') {
        const shared = sharedElement(layout);
        if (shared !== null) return { end: start + layout.bits, elementBits: shared.bits };
        if (layout.bits === 0) return null;
        start += Math.floor((offset - start) / layout.element.bits) * layout.element.bits;
        layout = layout.element;
      } else {
        const at = offset - start;
        const fields = layout.fields.filter((field) => field.offset <= at && at < field.offset + field.layout.bits);
        if (fields.length !== 1) return null;
        [layout, start] = [fields[0].layout, start + fields[0].offset];
      }
    }
    return null;
  }

  private collect(layout: Layout, part: Part, from: number, to: number, pieces: Piece[]): void {
    if (part.offset >= to || part.last + layout.bits <= from || layout.bits === 0) return;
    const inner = (suffix: string, home: number, offset: number): Part => ({
      ...part,
      suffix: part.suffix + suffix,
      home: part.home + home,
      offset: part.offset + offset,
      last: part.last + offset,
    });
    if (isScalar(layout)) {
      const { offset, last, stride, count } = part;
      if (pieces.push({ cell: this.cellFor(layout, part), offset, last, stride, count }) > MOST_PIECES)
        throw new EffortExceeded();
    } else if (layout.kind === 'record') {
      for (const { name, offset, layout: member } of layout.fields)
        this.collect(member, inner(name && `.${name}`, offset, offset), from, to, pieces);
    } else {
      const shared = sharedElement(layout);
      const element = shared ?? layout.element;
      const length = layout.bits / element.bits;
      const first = Math.max(0, Math.floor((from - part.last) / element.bits));
      const last = Math.min(length, Math.ceil((to - part.offset) / element.bits)) - 1;
      const together = shared !== null && last - first >= MOST_SEPARATE_ELEMENTS;
      for (let index = first; index <= (together ? first : last); index++) {
        const each = inner(shared ? '[]' : `[${index}]`, shared ? 0 : index * element.bits, index * element.bits);
        if (shared) each.shared *= length;
        if (together) {
          each.last += (last - first) * element.bits;
          each.stride = gcd(part.stride, element.bits);
          each.count *= last - first + 1;
        }
        this.collect(element, each, from, to, pieces);
      }
    }
  }

  private cellFor(type: ScalarType, { home, suffix, shared }: Part): Cell {
    // Members of a union that coincide are one cell. Shared cells are kept apart, since their extents may differ.
    const key = `${home} ${type.kind} ${type.bits} ${type.kind === 'int' && (type.isBool ? 'bool' : type.signed)} ${shared > 1 ? suffix : ''}`;
    this.cells ??= new Map();
    let cell = this.cells.get(key);
    if (cell === undefined) this.cells.set(key, (cell = { object: this, offset: home, type, count: shared, suffix }));
    return cell;
  }
}

/** A part of an object: where its cells are at home, and where it really lies. */
interface Part {
  home: number;
  suffix: string;
  shared: number;
  offset: number;
  last: number;
  stride: number;
  count: number;
}

/** For an array too large to keep apart, its innermost element. */
function sharedElement(array: ArrayLayout): Layout | null {
  if (array.bits / 8 <= MOST_CELLS_IN_ARRAY || array.length === 1) return null;
  let { element, length } = array;
  while (element.kind === 'array') [element, length] = [element.element, (length ?? 0) * (element.length ?? 0)];
  return (length ?? 0) * cellsIn(element) > MOST_CELLS_IN_ARRAY ? element : null;
}

/** Exact only up to the most that an array may have. */
function cellsIn(layout: Layout): number {
  if (isScalar(layout) || layout.bits === 0) return Math.min(1, layout.bits);
  if (layout.kind === 'record' && layout.bits > 64 * MOST_CELLS_IN_ARRAY) return MOST_CELLS_IN_ARRAY;
  if (layout.kind === 'record') return layout.fields.reduce((sum, field) => sum + cellsIn(field.layout), 0);
  const shared = sharedElement(layout);
  return shared === null ? (layout.length ?? 0) * cellsIn(layout.element) : cellsIn(shared);
}
