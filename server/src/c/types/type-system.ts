/** The basic types of a target, and the sizes, layouts and promotions that follow from them. */
import type { Layout } from '../../ir/types';
import type { Target } from '../targets';
import {
  type CFloat,
  type CInteger,
  type CNumber,
  type CPointer,
  type CType,
  describe,
  type RecordDefinition,
  type RecordTag,
  unqualified,
} from './types';

const INTEGER_NAMES = ['_Bool', 'char', 'short', 'int', 'long', 'long long'];
export const [CHAR_RANK, SHORT_RANK, INT_RANK, LONG_RANK, LONG_LONG_RANK] = [1, 2, 3, 4, 5];

const INCOMPLETE: Layout = { kind: 'record', bits: 0, fields: [] };

/** A pointer's name is only for messages, and would grow with each `*`. */
const MAX_NAME_LENGTH = 60;

function floatType(basic: CFloat['basic'], rank: number, storedBits: number): CFloat {
  const ir =
    storedBits === 32
      ? ({ kind: 'float', format: 'single', bits: 32, name: basic } as const)
      : ({ kind: 'float', format: 'double', bits: 64, name: basic } as const);
  return { kind: 'float', basic, rank, storedBits, ir };
}

export class TypeSystem {
  readonly bool: CInteger;
  readonly char: CInteger;
  readonly int: CInteger;
  readonly size: CInteger;
  readonly difference: CInteger;
  readonly float = floatType('float', 0, 32);
  readonly double: CFloat;
  readonly longDouble: CFloat;
  private readonly signed: readonly CInteger[];
  private readonly unsigned: readonly CInteger[];
  private readonly pointers = new WeakMap<CType, CPointer>();

  constructor(
    readonly target: Target,
    readonly definitionOf: (tag: RecordTag) => RecordDefinition | null,
  ) {
    const widths = [8, 8, target.shortBits, target.intBits, target.longBits, target.longLongBits];
    const make = (basic: string, rank: number, signed: boolean): CInteger => ({
      kind: 'int',
      basic,
      rank,
      ir: { kind: 'int', bits: widths[rank], signed, name: basic },
    });
    this.signed = INTEGER_NAMES.map((name, rank) => make(rank === CHAR_RANK ? 'signed char' : name, rank, true));
    this.unsigned = INTEGER_NAMES.map((name, rank) => make(`unsigned ${name}`, rank, false));
    this.bool = { ...make('_Bool', 0, false), ir: { kind: 'int', bits: 8, signed: false, isBool: true, name: 'bool' } };
    this.char = make('char', CHAR_RANK, target.charSigned);
    this.int = this.signed[INT_RANK];
    this.size = this.ofWidth(target.pointerBits, false);
    this.difference = this.ofWidth(target.pointerBits, true);
    this.double = floatType('double', 1, target.doubleBits);
    this.longDouble = floatType('long double', 2, target.longDoubleBits);
  }

  integer(rank: number, signed: boolean): CInteger {
    return (signed ? this.signed : this.unsigned)[rank];
  }

  /** As the predefined macros choose: `int` if it has that width, or else the first type that does. */
  ofWidth(bits: number, signed: boolean): CInteger {
    const rank = [INT_RANK, CHAR_RANK, SHORT_RANK, LONG_RANK].find((each) => this.signed[each].ir.bits === bits);
    return this.integer(rank ?? LONG_LONG_RANK, signed);
  }

  pointerTo(to: CType): CPointer {
    let pointer = this.pointers.get(to);
    if (!pointer) {
      const name = `${describe(to).slice(0, MAX_NAME_LENGTH)}${to.kind === 'pointer' ? '*' : ' *'}`;
      pointer = { kind: 'pointer', to, ir: { kind: 'pointer', bits: this.target.pointerBits, name } };
      this.pointers.set(to, pointer);
    }
    return pointer;
  }

  isComplete(type: CType): boolean {
    if (type.kind === 'array') return type.length !== null && this.isComplete(type.element);
    return type.kind !== 'record' || this.definitionOf(type.tag) !== null;
  }

  /** As in GNU C, `void` and functions take one byte. What is incomplete takes none. */
  bitsOf(type: CType): number {
    switch (type.kind) {
      case 'int':
      case 'pointer':
        return type.ir.bits;
      case 'float':
        return type.storedBits;
      case 'array':
        return (type.length ?? 0) * this.bitsOf(type.element);
      case 'record':
        return this.definitionOf(type.tag)?.layout.bits ?? 0;
      case 'unknown':
        return type.foreign?.bits ?? this.int.ir.bits;
      default:
        return 8;
    }
  }

  alignBitsOf(type: CType): number {
    if (type.alignBits) return type.alignBits;
    if (type.kind === 'array') return this.alignBitsOf(type.element);
    if (type.kind === 'record') return this.definitionOf(type.tag)?.alignBits ?? 8;
    return Math.min(this.bitsOf(type), this.target.maxAlignBits);
  }

  /** How deep arrays and records lie within each other. */
  depthOf(type: CType): number {
    if (type.kind === 'array') return 1 + this.depthOf(type.element);
    return type.kind === 'record' ? (this.definitionOf(type.tag)?.depth ?? 0) : 0;
  }

  holdsVolatile(type: CType): boolean {
    if (type.kind === 'array') return this.holdsVolatile(type.element);
    return type.volatile || (type.kind === 'record' && this.definitionOf(type.tag)?.holdsVolatile === true);
  }

  layoutOf(type: CType): Layout {
    switch (type.kind) {
      case 'int':
      case 'float':
      case 'pointer':
        return type.ir;
      case 'array': {
        const bits = this.bitsOf(type.element);
        const layout = this.layoutOf(type.element);
        const padded: Layout = { kind: 'record', bits, fields: [{ name: '', offset: 0, layout }] };
        const element = layout.bits === bits ? layout : padded;
        return { kind: 'array', bits: bits * (type.length ?? 0), element, length: type.length };
      }
      case 'record':
        return this.definitionOf(type.tag)?.layout ?? INCOMPLETE;
      case 'unknown':
        return type.foreign ? { kind: 'record', bits: type.foreign.bits, fields: [] } : this.int.ir;
      default:
        return INCOMPLETE;
    }
  }

  /** The integer promotions (C11 6.3.1.1). */
  promoted(type: CInteger): CInteger {
    const { bits, signed } = type.ir;
    if (type.rank >= INT_RANK && !type.declared) return unqualified(type);
    if (bits > this.int.ir.bits) return unqualified(type.declared ?? type);
    return this.integer(INT_RANK, signed || bits < this.int.ir.bits);
  }

  /** The usual arithmetic conversions (C11 6.3.1.8). Of two names for one type, a typedef's is kept. */
  common(left: CNumber, right: CNumber): CNumber {
    if (left.kind === 'float') return unqualified(right.kind === 'float' && right.rank > left.rank ? right : left);
    if (right.kind === 'float') return unqualified(right);
    const [a, b] = [this.promoted(left), this.promoted(right)];
    if (a.basic === b.basic) return a.ir.name === a.basic ? b : a;
    if (a.ir.signed === b.ir.signed) return a.rank > b.rank ? a : b;
    const [signed, unsigned] = a.ir.signed ? [a, b] : [b, a];
    if (unsigned.rank >= signed.rank) return unsigned;
    return signed.ir.bits > unsigned.ir.bits ? signed : this.integer(signed.rank, false);
  }
}
