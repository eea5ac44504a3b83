/** Types of values and shapes of objects. Offsets and sizes in a layout count bits, little-endian. */
import type { FloatType, IntType } from '../numeric/formats';

export type { FloatType, IntType };

export interface PointerType {
  readonly kind: 'pointer';
  readonly bits: number;
  readonly name: string;
}

export type ScalarType = IntType | FloatType | PointerType;

export interface ArrayLayout {
  readonly kind: 'array';
  readonly bits: number;
  readonly element: Layout;
  /** Null where it is not known: `extern int table[]`, a flexible member. Then `bits` is 0. */
  readonly length: number | null;
}

export interface Field {
  /** Empty for an anonymous member. */
  readonly name: string;
  readonly offset: number;
  readonly layout: Layout;
}

/** A struct or a union: the fields of a union overlap. An incomplete type has no fields. */
export interface RecordLayout {
  readonly kind: 'record';
  readonly bits: number;
  readonly fields: readonly Field[];
}

export type Layout = ScalarType | ArrayLayout | RecordLayout;

export function isScalar(layout: Layout): layout is ScalarType {
  return layout.kind !== 'array' && layout.kind !== 'record';
}
