/** The types of C. They never change once made, so that what was read earlier can be used again. */
import type { FloatType, IntType, PointerType, RecordLayout } from '../../ir/types';
import type { LocalObject } from '../meaning/symbols';

export interface Qualifiers {
  readonly const?: boolean;
  readonly volatile?: boolean;
}

interface Common extends Qualifiers {
  /** From an attribute on a typedef. */
  readonly alignBits?: number;
}

export interface CInteger extends Common {
  readonly kind: 'int';
  /** The basic type that it is, whatever it is called: `unsigned long`. */
  readonly basic: string;
  /** 0 for `_Bool`, up to 5 for `long long`. */
  readonly rank: number;
  readonly ir: IntType;
  /** For a bit-field, the type that it was declared with. */
  readonly declared?: CInteger;
}

export interface CFloat extends Common {
  readonly kind: 'float';
  readonly basic: 'float' | 'double' | 'long double';
  readonly rank: number;
  /** More than `ir.bits` for a `long double` that is wider than the analysis can follow. */
  readonly storedBits: number;
  readonly ir: FloatType;
}

export interface CPointer extends Common {
  readonly kind: 'pointer';
  readonly to: CType;
  readonly ir: PointerType;
}

export interface CArray extends Common {
  readonly kind: 'array';
  readonly element: CType;
  readonly length: number | null;
  /** Holds its length, where that is only known at run time. */
  readonly variable?: LocalObject;
}

export interface CRecord extends Common {
  readonly kind: 'record';
  readonly tag: RecordTag;
}

export interface CFunction extends Common {
  readonly kind: 'function';
  readonly returns: CType;
  /** Null without a prototype. */
  readonly parameters: readonly CType[] | null;
  readonly variadic: boolean;
}

export interface CVoid extends Common {
  readonly kind: 'void';
}

/** Stands for a name from a missing header, or for what has been reported already. */
export interface CUnknown extends Common {
  readonly kind: 'unknown';
  /** For a type that is known to C but not to the analysis. It is reported only where a value of it is used. */
  readonly foreign?: { readonly name: string; readonly bits: number };
}

export type CNumber = CInteger | CFloat;
export type CScalar = CNumber | CPointer;
export type CType = CScalar | CArray | CRecord | CFunction | CVoid | CUnknown;

export interface RecordTag {
  readonly keyword: 'struct' | 'union';
  readonly name: string;
  /** Set only by the declaration that makes the tag. A later one keeps the definition in the file's scope. */
  definition: RecordDefinition | null;
}

export interface Member {
  /** Empty for an anonymous struct or union. */
  readonly name: string;
  readonly type: CType;
  /** In bits. */
  readonly offset: number;
  /** Its place among the record's members, or that of the anonymous member that holds it. */
  readonly index: number;
}

export interface RecordDefinition {
  readonly kind: 'definition';
  readonly members: readonly Member[];
  /** With those of anonymous members, at their offsets in this record. */
  readonly byName: ReadonlyMap<string, Member>;
  readonly alignBits: number;
  readonly depth: number;
  readonly holdsVolatile: boolean;
  readonly layout: RecordLayout;
}

export const VOID: CVoid = { kind: 'void' };
export const UNKNOWN: CUnknown = { kind: 'unknown' };

export function isNumber(type: CType): type is CNumber {
  return type.kind === 'int' || type.kind === 'float';
}

export function isScalar(type: CType): type is CScalar {
  return type.kind === 'int' || type.kind === 'float' || type.kind === 'pointer';
}

export function isAggregate(type: CType): boolean {
  return type.kind === 'array' || type.kind === 'record';
}

/** The qualifiers of an array are those of its elements. */
export function qualified(type: CType, added: Qualifiers): CType {
  if ((!added.const || type.const) && (!added.volatile || type.volatile)) return type;
  if (type.kind === 'array') return { ...type, element: qualified(type.element, added) };
  return { ...type, const: type.const || added.const, volatile: type.volatile || added.volatile };
}

export function unqualified<Type extends CType>(type: Type): Type {
  return type.const || type.volatile ? { ...type, const: false, volatile: false } : type;
}

export function innermostElement(type: CType): CType {
  while (type.kind === 'array') type = type.element;
  return type;
}

export function isVariable(type: CType): boolean {
  return type.kind === 'array' && (type.variable !== undefined || isVariable(type.element));
}

/** Messages then call a number's type by this name. */
export function renamed(type: CType, name: string): CType {
  if (type.kind === 'int') return { ...type, ir: { ...type.ir, name } };
  return type.kind === 'float' ? { ...type, ir: { ...type.ir, name } } : type;
}

export function describe(type: CType): string {
  switch (type.kind) {
    case 'array':
      return `${describe(type.element)}[]`;
    case 'record':
      return `${type.tag.keyword} ${type.tag.name}`.trimEnd();
    case 'function':
    case 'void':
    case 'unknown':
      return type.kind;
    default:
      return type.ir.name;
  }
}

/** Typedefs can make a type whose parts are exponentially many. Beyond this many, they are taken to agree. */
const MAX_PARTS_COMPARED = 1000;

/** C11 6.2.7, leaving aside the outermost qualifiers. */
export function compatible(left: CType, right: CType, compared = { parts: 0 }): boolean {
  const exactly = (a: CType, b: CType) =>
    !a.const === !b.const && !a.volatile === !b.volatile && compatible(a, b, compared);
  if (left === right || ++compared.parts > MAX_PARTS_COMPARED) return true;
  switch (left.kind) {
    case 'int':
    case 'float':
      return right.kind === left.kind && left.basic === right.basic;
    case 'pointer':
      return right.kind === 'pointer' && exactly(left.to, right.to);
    case 'array':
      return (
        right.kind === 'array' &&
        (left.length === null || right.length === null || left.length === right.length) &&
        exactly(left.element, right.element)
      );
    case 'record':
      return right.kind === 'record' && left.tag === right.tag;
    case 'function': {
      if (right.kind !== 'function' || !compatible(left.returns, right.returns, compared)) return false;
      const [ours, theirs] = [left.parameters, right.parameters];
      if (!ours || !theirs) return true;
      return (
        left.variadic === right.variadic &&
        ours.length === theirs.length &&
        ours.every((type, index) => compatible(type, theirs[index], compared))
      );
    }
    default:
      return right.kind === left.kind;
  }
}
