/** The syntax tree of the model language: Feret's Fig. 1, with general expressions, constants and assertions. */
import type { ComparisonOperator } from '../ir/code';
import type { Span } from '../ir/source';

export type Operator = '+' | '-' | '*' | '/';

export interface Name {
  readonly kind: 'name';
  readonly name: string;
  readonly span: Span;
}

/** Numbers and conditions share one grammar, since a parenthesis may open either. */
export type Term =
  | Name
  | ({ readonly span: Span } & (
      | { readonly kind: 'number'; readonly text: string }
      | { readonly kind: 'real' }
      | { readonly kind: 'truth'; readonly value: boolean }
      | { readonly kind: 'interval'; readonly low: Term; readonly high: Term }
      | { readonly kind: 'negate' | 'not'; readonly operand: Term }
      | { readonly kind: 'arithmetic'; readonly operator: Operator; readonly left: Term; readonly right: Term }
      | { readonly kind: 'compare'; readonly operator: ComparisonOperator; readonly left: Term; readonly right: Term }
      | { readonly kind: 'and' | 'or'; readonly left: Term; readonly right: Term }
    ));

export type Command = { readonly span: Span } & (
  | { readonly kind: 'assign' | 'const' | 'input'; readonly target: Name; readonly value: Term }
  | { readonly kind: 'skip' | 'tick' }
  | { readonly kind: 'assert' | 'assume'; readonly condition: Term }
  | {
      readonly kind: 'if';
      readonly condition: Term;
      readonly then: readonly Command[];
      readonly otherwise: readonly Command[];
    }
  | { readonly kind: 'while'; readonly condition: Term; readonly body: readonly Command[] }
);

/** Abandons one command; the rest of the file is still read. */
export class Fault extends Error {
  constructor(
    readonly span: Span,
    message: string,
  ) {
    super(message);
  }
}
