/** The machine's number types. */

export interface IntType {
  readonly kind: 'int';
  /** 1 to 64. A bit-field has its own width; `_Bool` has 8 bits and `isBool`. */
  readonly bits: number;
  readonly signed: boolean;
  readonly isBool?: true;
  /** As the user spelled it (`int32_t`), for messages only. */
  readonly name: string;
}

/** `real` has the range of a double and never rounds: the type of the model language. */
export type FloatFormat = 'single' | 'double' | 'real';

export interface FloatType {
  readonly kind: 'float';
  readonly format: FloatFormat;
  readonly bits: 32 | 64;
  readonly name: string;
}

export type NumberType = IntType | FloatType;

export type Rounding = 'nearest' | 'any';
