/** A slice: the computation behind a question, with the tests that bear on it, as a small graph of its own. */
import type { ComparisonOperator } from '../../ir/code';
import type { NumberType, Rounding } from '../../numeric/formats';
import type { LinearForm } from '../../numeric/linear-form';
import type { Value } from '../../numeric/value';
import type { Path } from '../../terms/path';
import type { Operation, Term } from '../../terms/term';
import { type PackForm, zeros } from '../pack-form';

export type NodeForm = LinearForm<Node>;

export interface ComparisonTest {
  readonly kind: 'comparison';
  readonly operator: ComparisonOperator;
  readonly left: Node;
  readonly right: Node;
  readonly holds: boolean;
}

export type Test =
  | ComparisonTest
  | { readonly kind: 'within'; readonly node: Node; readonly value: Value }
  /** `form` ≤ 0, for some choice of its coefficients. */
  | { readonly kind: 'linear'; readonly form: NodeForm };

export interface Side {
  readonly tests: readonly Test[];
  /** Its facts hold of a run that takes this side. */
  readonly path: Path | null;
}

/** The node's value is 0 or 1: the side that the run takes. */
export interface ForkRule {
  readonly kind: 'fork';
  readonly sides: readonly [Side, Side];
  /** Computed whichever side is taken. */
  readonly shared: readonly Node[];
}

/** The node is `arms[k]` where `selector` is `first + k * step`: a merge, a table's entry, a minimum or a maximum. */
export interface ChoiceRule {
  readonly kind: 'choice';
  readonly selector: Node;
  readonly first: number;
  readonly step: number;
  readonly arms: readonly Node[];
}

export interface OperationRule {
  readonly kind: 'operation';
  readonly operation: Operation;
  readonly operands: readonly Node[];
}

export type Rule = { readonly kind: 'leaf' } | OperationRule | ChoiceRule | ForkRule;

export interface Node {
  /** Its place in the slice, after all its inputs. */
  readonly id: number;
  /** Null for the fork hidden in `fmin` or `fmax`. */
  readonly term: Term | null;
  readonly type: NumberType;
  readonly isPointer: boolean;
  /** Its range in every run that computes it. */
  readonly known: Value;
  readonly rule: Rule;
  readonly inputs: readonly Node[];
  readonly users: Node[];
  /** The nodes, this one among them, that repeat one operation on the same values. */
  readonly twins: readonly Node[];
}

export interface Slice {
  readonly nodes: readonly Node[];
  /** The terms asked about, in order. */
  readonly targets: readonly Node[];
  /** The nodes that the question is about: the targets, and those in the doubted tests. */
  readonly focus: readonly Node[];
  /** Passed by every run. */
  readonly tests: readonly Test[];
  /** Whether a larger slice would say no more. */
  readonly isComplete: boolean;
  readonly rounding: Rounding;
}

export function nodesOf(test: Test): readonly Node[] {
  if (test.kind === 'comparison') return [test.left, test.right];
  return test.kind === 'within' ? [test.node] : test.form.atoms;
}

/** The form over a pack in which variable i is `variables[i]`. Every atom must be there. */
export function packForm({ atoms, coefficients, lo, hi }: NodeForm, variables: readonly (Node | null)[]): PackForm {
  const spread = zeros(2 * variables.length);
  atoms.forEach((atom, at) => {
    const variable = variables.indexOf(atom);
    spread[2 * variable] = coefficients[2 * at];
    spread[2 * variable + 1] = coefficients[2 * at + 1];
  });
  return { lo, hi, coefficients: spread };
}
