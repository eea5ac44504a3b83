/**
 * A term names one value that the program computes, as in static single assignment. Terms never change,
 * so a linear form or a guard over them stays true whatever is assigned later, and a costly domain can
 * go back over a computation after the cheap ones have failed to prove something about it.
 */
import type { ArithmeticOperator, ComparisonOperator } from '../ir/code';
import type { ScalarType } from '../ir/types';
import type { Interval } from '../numeric/interval';
import type { LibmFunction } from '../numeric/libm';
import { atomForm, type LinearForm } from '../numeric/linear-form';
import type { Value } from '../numeric/value';
import type { Origins } from './origins';
import type { Fork } from './path';

export type Form = LinearForm<Term>;

export type Operation =
  /** Bit 0 of `fused` says that the left operand is a product, perhaps negated, that may be left unrounded; bit 1, the right. */
  | { readonly kind: 'arithmetic'; readonly operator: ArithmeticOperator; readonly fused: number }
  | { readonly kind: 'compare'; readonly operator: ComparisonOperator }
  | { readonly kind: 'classify'; readonly test: 'nan' | 'finite' | 'infinite' }
  | { readonly kind: 'negate' | 'complement' | 'convert' }
  | { readonly kind: 'libm'; readonly function: LibmFunction }
  | { readonly kind: 'advance' | 'distance'; readonly scale: number };

/** An invariant of a loop that ties several of its heads together. */
export interface Relation {
  readonly heads: readonly Term[];
  /** Bounds a weighted sum of the heads. */
  range(weights: readonly Interval[]): Interval;
}

/** The value of a cell at the start of an arbitrary turn of a loop. */
export interface HeadDefinition {
  readonly kind: 'head';
  readonly relations: Relation[];
  /** The values with which it is compared: good places for widening to stop. */
  readonly thresholds: number[];
  /** Those about which it is tested for equality, where a counter stops. */
  readonly equalities: number[];
  /** Its value in terms of those before the loop, for an enclosing loop's recurrences. */
  summary: Form | null;
  /** The terms before the loop that it depends on. */
  readonly sources: readonly Term[];
}

export type Definition =
  /** A constant, an input, or anything else of which only the range is known. With `oneOf`, it is some source's value;
   * with `shared` too, that of one of the array elements that its source stands for.
   * With `sameBits`, it has the bit pattern of its source. */
  | {
      readonly kind: 'opaque';
      readonly sources: readonly Term[];
      readonly oneOf?: true;
      readonly shared?: true;
      readonly sameBits?: true;
    }
  | HeadDefinition
  | { readonly kind: 'operation'; readonly operation: Operation; readonly sources: readonly Term[] }
  /** `sources[0]` on the fork's left path, `sources[1]` on its right one. */
  | { readonly kind: 'merge'; readonly fork: Fork; readonly sources: readonly [Term, Term] }
  /** The entry of a table: `sources[k]` where the byte offset `offset` is `first + k * step`. */
  | {
      readonly kind: 'select';
      readonly offset: Term;
      readonly first: number;
      readonly step: number;
      readonly sources: readonly Term[];
    };

export class Term {
  /** The first term made by the same operation on the same values. Guards are recorded against it. */
  canonical: Term = this;
  /** On a canonical term: some path holds a fact about it. Most have none, which saves the look-up. */
  guarded = false;
  /** On a canonical term: recent operations on it, to recognise a repeated one. */
  uses: Term[] | null = null;
  /** For an integer that may have wrapped, its form before the wrap. */
  unwrapped: Form | null = null;
  private ownForm: Form | null;

  constructor(
    /** Greater than the ids of its sources. */
    readonly id: number,
    readonly type: ScalarType,
    /** Holds on the path where the term was made, and on every path that continues it. */
    readonly value: Value,
    readonly definition: Definition,
    form: Form | null,
    /** Depends on the head of a loop. */
    readonly carried: boolean,
    readonly origins: Origins,
  ) {
    this.ownForm = form;
  }

  /** Its value, rounding included, over atoms: the terms that are their own form. A pointer's is its offset. */
  get form(): Form {
    return (this.ownForm ??= atomForm<Term>(this));
  }

  get isAtom(): boolean {
    return this.ownForm === null || this.ownForm.atoms[0] === this;
  }
}

export function operationOf(term: Term): Operation | null {
  return term.definition.kind === 'operation' ? term.definition.operation : null;
}

/** The operands, if the term is made by this operator. */
export function operandsOf(term: Term, operator: ArithmeticOperator): readonly Term[] | null {
  const operation = operationOf(term);
  return operation?.kind === 'arithmetic' && operation.operator === operator ? term.definition.sources : null;
}

export function sameValue(a: Term, b: Term): boolean {
  return a.canonical === b.canonical;
}
