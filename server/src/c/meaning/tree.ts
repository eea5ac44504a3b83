/** The typed syntax tree. Every conversion is a node, except that an lvalue used as a value is read. */
import type { ArithmeticOperator, ComparisonOperator } from '../../ir/code';
import type { Range } from '../fault';
import type { CFunction, CType } from '../types/types';
import type { FunctionSymbol, LocalObject, StaticObject } from './symbols';

/** A scalar or a whole record that an initialiser stores, `offset` bits into its object. */
export interface InitialValue {
  readonly offset: number;
  readonly value: Node;
}

export interface Initial {
  readonly values: readonly InitialValue[];
  /** What it does not list is zero. */
  readonly zeroes: boolean;
  /** Evaluated first: what a range of elements shares. */
  readonly preludes?: readonly Node[];
}

type Shape =
  | { readonly kind: 'integer'; readonly value: bigint }
  | { readonly kind: 'float'; readonly value: number }
  | { readonly kind: 'variable'; readonly symbol: StaticObject | LocalObject }
  | { readonly kind: 'function'; readonly symbol: FunctionSymbol }
  | { readonly kind: 'deref'; readonly pointer: Node }
  | { readonly kind: 'member'; readonly base: Node; readonly offset: number }
  | { readonly kind: 'element'; readonly base: Node; readonly index: Node }
  /** A compound literal within a function. */
  | { readonly kind: 'literal'; readonly symbol: LocalObject; readonly initial: Initial }
  | { readonly kind: 'address'; readonly operand: Node }
  | { readonly kind: 'negate' | 'complement' | 'not'; readonly operand: Node }
  | { readonly kind: 'convert'; readonly operand: Node; readonly implicit: boolean }
  | { readonly kind: 'classify'; readonly test: 'nan' | 'finite' | 'infinite'; readonly operand: Node }
  | { readonly kind: 'arithmetic'; readonly operator: ArithmeticOperator; readonly left: Node; readonly right: Node }
  | { readonly kind: 'compare'; readonly operator: ComparisonOperator; readonly left: Node; readonly right: Node }
  | { readonly kind: 'advance' | 'distance'; readonly left: Node; readonly right: Node; readonly scale: number }
  | { readonly kind: 'and' | 'or' | 'comma'; readonly left: Node; readonly right: Node }
  | { readonly kind: 'conditional'; readonly condition: Node; readonly ifTrue: Node; readonly ifFalse: Node }
  /** In `x += 1` and `x++`, `value` refers to the target by a `previous` node. `x++` yields what that does. */
  | { readonly kind: 'assign'; readonly target: Node; readonly value: Node; readonly form: AssignmentForm }
  | { readonly kind: 'previous' }
  | { readonly kind: 'call'; readonly callee: Node; readonly signature: CFunction; readonly actuals: readonly Node[] }
  /** A GNU statement expression. */
  | { readonly kind: 'statements'; readonly body: readonly Statement[]; readonly result: Node | null }
  /** Any value of its type, once `parts` are evaluated.  */
  | { readonly kind: 'unknown'; readonly name: string; readonly parts: readonly Node[]; readonly reach: Reach }
  /** `assert` fails where the condition is false; `restrict` stops there. */
  | { readonly kind: 'assert' | 'restrict'; readonly condition: Node }
  | { readonly kind: 'trust'; readonly message: string }
  | { readonly kind: 'tick' | 'opaque' };

/** Where something of unknown type lies: in a variable of its own, apart from all that is analysed, or anywhere. */
export type Reach = 'own' | 'apart' | 'anywhere';

export type AssignmentForm = 'plain' | 'compound' | 'postfix';

export type Node = Shape & { readonly type: CType; readonly at: Range };
export type NodeOf<Kind extends Node['kind']> = Node & { readonly kind: Kind };

/** A place to jump to. `name` is empty for a `case`. */
export interface Label {
  readonly name: string;
  defined: boolean;
}

export interface Case {
  readonly low: bigint;
  readonly high: bigint;
  readonly label: Label;
}

export interface Cases {
  readonly list: Case[];
  /** Those whose value rests on a name that is not declared. */
  readonly unknown: Label[];
  otherwise: Label | null;
}

export interface Arm {
  readonly condition: Node;
  readonly body: Statement;
  /** From `if` to `)`. */
  readonly at: Range;
}

/** `at` is the whole of a simple statement, and the header of one that holds others. */
export type Statement = { readonly at: Range } & (
  | { readonly kind: 'expression'; readonly value: Node }
  | { readonly kind: 'declare'; readonly symbol: LocalObject; readonly initial: Initial | null }
  | { readonly kind: 'block'; readonly body: readonly Statement[] }
  /** A chain of `else if` is one statement, so that its length costs no depth. */
  | { readonly kind: 'if'; readonly arms: readonly Arm[]; readonly otherwise: Statement | null }
  | {
      readonly kind: 'loop';
      readonly testsFirst: boolean;
      readonly condition: Node | null;
      readonly step: Node | null;
      readonly body: Statement;
    }
  | { readonly kind: 'switch'; readonly value: Node; readonly cases: Cases; readonly body: Statement }
  | { readonly kind: 'label'; readonly label: Label }
  | { readonly kind: 'goto'; readonly label: Label }
  | { readonly kind: 'break' | 'continue' }
  /** The one at the end of `main` is not `written`. */
  | { readonly kind: 'return'; readonly value: Node | null; readonly written: boolean }
);

export function reachOf(node: Node): Reach {
  return node.kind === 'unknown' ? node.reach : node.kind === 'deref' ? 'anywhere' : 'own';
}

export function isLvalue(node: Node): boolean {
  while (node.kind === 'member') node = node.base;
  return node.kind === 'variable' || node.kind === 'deref' || node.kind === 'element' || node.kind === 'literal';
}
