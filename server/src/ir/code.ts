/**
 * Function bodies: control-flow graphs of simple statements. Expressions have no side effects, every
 * conversion is explicit, and nothing here holds a position, so a body is plain data that means the
 * same wherever it is written.
 */
import type { SiteId } from './source';
import type { FloatType, IntType, Layout, PointerType, ScalarType } from './types';

export type Place =
  /** An index into the body's `locals`. */
  | { readonly kind: 'local'; readonly index: number }
  /** A key of the program's `globals`. */
  | { readonly kind: 'global'; readonly key: string }
  | { readonly kind: 'deref'; readonly pointer: Expression; readonly site: SiteId }
  /** `offset` counts bits. A bit-field is read and written at an integer type of its own width. */
  | { readonly kind: 'field'; readonly base: Place; readonly offset: number }
  /** Indexing of a true array, checked against `length` if known. `p[i]` on a pointer is a `deref` of an `advance`. */
  | {
      readonly kind: 'element';
      readonly base: Place;
      readonly index: Expression;
      readonly elementBits: number;
      readonly length: number | null;
      readonly site: SiteId;
    };

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>';
export type ComparisonOperator = '<' | '<=' | '>' | '>=' | '==' | '!=';

interface Typed<Type extends ScalarType = ScalarType> {
  readonly type: Type;
  readonly site: SiteId;
}

export type Expression =
  /** Within its type. A `number` when it is a safe integer. */
  | (Typed<IntType> & { readonly kind: 'integer'; readonly value: number | bigint })
  /** Already rounded to its type. */
  | (Typed<FloatType> & { readonly kind: 'float'; readonly value: number })
  /** A fresh choice within [low, high] at each evaluation: the model language's intervals. */
  | (Typed<FloatType> & { readonly kind: 'choice'; readonly low: number; readonly high: number })
  /** Any value of its type, from the source called `name`: an output of inline assembly, a `va_arg`. */
  | (Typed & { readonly kind: 'unknown'; readonly name: string })
  /** `name` spells a volatile place as the user would in an `input` directive. */
  | (Typed & { readonly kind: 'load'; readonly place: Place; readonly volatile?: { readonly name: string } })
  | (Typed<PointerType> & { readonly kind: 'address'; readonly place: Place })
  | (Typed<PointerType> & { readonly kind: 'function'; readonly key: string })
  | (Typed & { readonly kind: 'negate' | 'complement'; readonly operand: Expression })
  /** Both operands have the result's type, except a shift's count. A product and the sum that holds it may be fused. */
  | (Typed & {
      readonly kind: 'arithmetic';
      readonly operator: ArithmeticOperator;
      readonly left: Expression;
      readonly right: Expression;
    })
  /** 0 or 1. The operands have one type, which may be a pointer. `!x` is `x == 0`. */
  | (Typed<IntType> & {
      readonly kind: 'compare';
      readonly operator: ComparisonOperator;
      readonly left: Expression;
      readonly right: Expression;
    })
  /** 0 or 1. */
  | (Typed<IntType> & {
      readonly kind: 'classify';
      readonly test: 'nan' | 'finite' | 'infinite';
      readonly operand: Expression;
    })
  /** Between any two scalar types. A null pointer is a converted 0; a conversion to `_Bool` converts `x != 0`. */
  | (Typed & { readonly kind: 'convert'; readonly operand: Expression })
  /** `pointer + index * scale` bytes; `scale` is negative for a subtraction. */
  | (Typed<PointerType> & {
      readonly kind: 'advance';
      readonly pointer: Expression;
      readonly index: Expression;
      readonly scale: number;
    })
  /** `(left - right) / scale` bytes. */
  | (Typed<IntType> & {
      readonly kind: 'distance';
      readonly left: Expression;
      readonly right: Expression;
      readonly scale: number;
    });

/** A struct passed by value is a `record`. `readOnly` marks an argument whose parameter points to const. */
export type Argument =
  | { readonly kind: 'scalar'; readonly value: Expression; readonly readOnly?: true }
  | { readonly kind: 'record'; readonly place: Place; readonly layout: Layout };

export interface Call {
  readonly kind: 'call';
  /** A `function` expression for a direct call. */
  readonly callee: Expression;
  readonly arguments: readonly Argument[];
  /** The local that takes the result; its layout is the return type that the caller sees. */
  readonly result: number | null;
  readonly site: SiteId;
}

export type Statement =
  /** `site` is the target as written; hover there shows the value stored. `value` has the target's type. */
  | { readonly kind: 'assign'; readonly target: Place; readonly value: Expression; readonly site: SiteId }
  | {
      readonly kind: 'copy';
      readonly target: Place;
      readonly source: Place;
      readonly layout: Layout;
      readonly volatile?: { readonly name: string };
      readonly site: SiteId;
    }
  /** A local's lifetime begins: with every byte zero ahead of a braced initialiser, or else uninitialised. */
  | { readonly kind: 'declare'; readonly local: number; readonly zeroed: boolean; readonly site: SiteId }
  /** A value that is computed, and so checked, but not used. */
  | { readonly kind: 'evaluate'; readonly value: Expression }
  | Call
  | { readonly kind: 'tick'; readonly site: SiteId }
  /** Lists what the proof takes on trust. An `assume` is this, then a branch whose false side ends in `stop`. */
  | { readonly kind: 'trust'; readonly message: string; readonly site: SiteId }
  /** Code that was not understood, and has its own problem: whatever it might write becomes unknown. */
  | { readonly kind: 'opaque'; readonly site: SiteId };

export type Terminator =
  | { readonly kind: 'jump'; readonly target: number }
  /** `condition` is an integer, tested against 0. `&&`, `||`, `?:` and `switch` are lowered to branches. */
  | { readonly kind: 'branch'; readonly condition: Expression; readonly ifTrue: number; readonly ifFalse: number }
  /** The result, if any, has been stored in the body's `result` local. */
  | { readonly kind: 'return' }
  /** The run ends with no error: `abort()`, a false assumption. */
  | { readonly kind: 'stop' }
  /** The false side of an assertion, whose condition is at `site`. To get here is an `assertion` alarm. */
  | { readonly kind: 'fail'; readonly site: SiteId };

export interface Block {
  readonly statements: readonly Statement[];
  readonly end: Terminator;
  /** On the first block of a written loop, which its back edge targets. `site` is the loop's keyword and header. */
  readonly loop?: { readonly site: SiteId; readonly endless: boolean };
  /** From the first to the last source statement that starts in this block, to dim it when unreachable. */
  readonly extent?: SiteId;
}

/** Every read of these bits yields a finite value within [low, high]. */
export interface InputRange {
  readonly offset: number;
  readonly bits: number;
  readonly low: number | bigint;
  readonly high: number | bigint;
}

export interface Local {
  /** Empty for a temporary. */
  readonly name: string;
  readonly layout: Layout;
  readonly site: SiteId;
  /** For an array of variable length, the integer local that holds its size in bytes. `layout` is then the most that it may be. */
  readonly extent?: number;
  /** For a pointer parameter, what it points to; absent for `void` and functions. */
  readonly pointee?: Layout;
  /** For a parameter, from `input` directives; they apply when no caller is in view. */
  readonly inputs?: readonly InputRange[];
  /** The same for `input p->field`, within the pointee. */
  readonly pointeeInputs?: readonly InputRange[];
}

export interface Body {
  /** The first `parameterCount` locals are the parameters. */
  readonly locals: readonly Local[];
  readonly parameterCount: number;
  readonly result: number | null;
  /** Execution starts at block 0, which no edge targets. */
  readonly blocks: readonly Block[];
}
