/** Works out what an `input` directive bounds. */
import type { InputRange } from '../../ir/code';
import { quoted } from '../../ir/directives';
import type { Span } from '../../ir/source';
import { maxFinite } from '../../numeric/rounding';
import { Fault } from '../fault';
import { evaluate, evaluateAddress, evaluateExactly } from '../meaning/constants';
import { compact, limitsOf } from '../meaning/integers';
import type { Binding, LocalObject, StaticObject } from '../meaning/symbols';
import type { Node } from '../meaning/tree';
import { expression } from '../parse/expressions';
import type { FunctionHead } from '../parse/external';
import { Parser, type UnitContext } from '../parse/parser';
import type { Directive, Token } from '../tokens';
import { type CType, describe, innermostElement, isNumber } from '../types/types';

export type InputDirective = Directive & { readonly kind: 'input' };

export type InputSubject =
  | { readonly kind: 'result' | 'global'; readonly key: string }
  | { readonly kind: 'register' }
  | { readonly kind: 'parameter' | 'pointee'; readonly key: string; readonly index: number };

export interface Input {
  readonly subject: InputSubject;
  readonly ranges: readonly InputRange[];
  readonly span: Span;
}

/** The function that a directive stands above or in. */
export interface Surroundings {
  readonly head: FunctionHead;
  readonly statics: readonly StaticObject[];
}

export interface Rejection {
  readonly message: string;
  /** A name is not declared in this unit, which is no fault of a line of the configuration. */
  readonly undeclared: boolean;
  /** The subject's name, if that is what is unknown, and the names in view besides the program's. */
  readonly misspelled?: { readonly name: string; readonly locals: readonly string[] };
}

/** `samples[].level` is one range for each element. */
const MAX_RANGES = 4096;

function fault(message: string): Fault {
  return new Fault({ first: 0, last: 0 }, message, 'directive');
}

function parse(tokens: readonly Token[], unit: UnitContext): Node {
  const parser = new Parser(tokens, { ...unit, incomplete: false });
  const node = expression(parser);
  if (!parser.atEnd) throw parser.expected('the end');
  const [complaint] = parser.findings.complaints;
  if (complaint) throw fault(complaint.message);
  return node;
}

function bounds(directive: InputDirective, type: CType, unit: UnitContext): Pick<InputRange, 'low' | 'high'> {
  if (type.kind === 'unknown') throw fault('The type of this input is not declared.');
  if (!isNumber(type)) throw fault(`\`input\` bounds numbers, and this has the type ${quoted(describe(type))}.`);
  const [low, high] = [directive.low, directive.high].map((tokens) => {
    const constant = evaluateExactly(unit.types, parse(tokens, unit));
    if (constant === null || typeof constant === 'object' || Number.isNaN(constant)) {
      throw fault('The bounds of a range must be constant numbers.');
    }
    return constant;
  });
  if (low > high) throw fault('The range is empty: its first bound is above its second.');
  const [least, most] =
    type.kind === 'int' ? limitsOf(type.ir) : [-maxFinite(type.ir.format), maxFinite(type.ir.format)];
  const [from, to] = [low < least ? least : low, high > most ? most : high];
  const whole = (bound: number | bigint, round: (value: number) => number) =>
    typeof bound === 'number' ? round(bound) : bound;
  if (from > to || (type.kind === 'int' && whole(from, Math.ceil) > whole(to, Math.floor))) {
    throw fault(`No value of the type ${quoted(describe(type))} is in this range.`);
  }
  if (type.kind === 'float') return { low: Number(from), high: Number(to) };
  return { low: compact(BigInt(whole(from, Math.ceil))), high: compact(BigInt(whole(to, Math.floor))) };
}

/** `[]` and `[*]` stand for every element, and are read as `[0]`. Returns the indexes of those zeros too. */
function withZeros(subject: readonly Token[]): [Token[], Set<number>] {
  const tokens: Token[] = [];
  const zeros = new Set<number>();
  subject.forEach((token, index) => {
    const follows = tokens.at(-1)?.text === '[';
    const isStar = follows && token.text === '*' && subject.at(index + 1)?.text === ']';
    if (isStar || (follows && token.text === ']')) zeros.add(tokens.push({ ...token, kind: 'number', text: '0' }) - 1);
    if (!isStar) tokens.push(token);
  });
  return [tokens, zeros];
}

/** The offsets in bits that a path of members and elements leads to, and what it starts from. */
function follow(subject: Node, zeros: ReadonlySet<number>, { types }: UnitContext): { root: Node; offsets: number[] } {
  let offsets = [0];
  const repeat = (count: number, stride: number) => {
    if (offsets.length * count > MAX_RANGES) throw fault(`\`input\` can bound at most ${MAX_RANGES} separate places.`);
    offsets = Array.from({ length: count }, (_, index) => offsets.map((offset) => offset + index * stride)).flat();
  };
  let root = subject;
  for (; root.kind === 'member' || root.kind === 'element'; root = root.base) {
    const stride = types.bitsOf(root.type);
    const length = root.base.type.kind === 'array' ? root.base.type.length : null;
    const index = root.kind === 'element' ? evaluate(types, root.index) : 0n;
    if (typeof index !== 'bigint' || index < 0 || index >= (length ?? Infinity)) {
      throw fault('An index here must be a constant within the array. Write `[]` for every element.');
    }
    const step = root.kind === 'member' ? root.offset : Number(index) * stride;
    offsets = offsets.map((offset) => offset + step);
    if (root.kind === 'element' && zeros.has(root.index.at.first)) repeat(length ?? Infinity, stride);
  }
  return { root, offsets };
}

/** An array of unknown length is bounded as far as any object can reach. */
const WHOLE_OBJECT_BITS = 2 ** 48;

function resolve(
  directive: InputDirective,
  unit: UnitContext,
  head: FunctionHead | null,
  formals: readonly LocalObject[],
): Input {
  const { types, scope } = unit;
  const { span } = directive;
  const [name, open] = directive.subject;
  const named = scope.find(name.text);
  if (named?.kind === 'function' && (!open || open.text === '(')) {
    const range = { offset: 0, bits: 0, ...bounds(directive, named.type.returns, unit) };
    return { subject: { kind: 'result', key: named.key }, ranges: [range], span };
  }
  let written = directive.subject;
  while (
    /^\[\*?\]$/.test(
      written
        .slice(-2)
        .map(({ text }) => text)
        .join(''),
    )
  )
    written = written.slice(0, -2);
  const [tokens, zeros] = withZeros(written);
  const node = parse(tokens, unit);
  const range = bounds(directive, innermostElement(node.type), unit);
  const { root, offsets } = follow(node, zeros, unit);
  const input = (subject: InputSubject, base = 0, bits = types.bitsOf(node.type) || WHOLE_OBJECT_BITS): Input => ({
    subject,
    ranges: offsets.map((offset) => ({ offset: base + offset, bits, ...range })),
    span,
  });
  let holder = root.kind === 'deref' ? root.pointer : root;
  let base = 0;
  if (holder.kind === 'advance') {
    const index = evaluate(types, holder.right);
    if (typeof index === 'bigint') [base, holder] = [8 * holder.scale * Number(index), holder.left];
  }
  if (head && holder.kind === 'variable' && holder.symbol.kind === 'local') {
    const kind = root.kind === 'deref' ? 'pointee' : 'parameter';
    return input({ kind, key: head.symbol.key, index: formals.indexOf(holder.symbol) }, base);
  }
  const address = evaluateAddress(types, root);
  if (typeof address === 'bigint') return input({ kind: 'register' }, 8 * Number(address));
  if (address && typeof address === 'object')
    return input({ kind: 'global', key: address.base.key }, 8 * Number(address.bytes));
  throw fault(
    "`input` bounds a function's result, a global, a register or a parameter. For anything else, write `assume`.",
  );
}

export function resolveInput(
  directive: InputDirective,
  unit: UnitContext,
  around: Surroundings | null,
  /** What is declared only within functions, or by being called. */
  unscoped: ReadonlyMap<string, Binding>,
): Input | Rejection {
  const { scope } = unit;
  const formals = (around?.head.parameters ?? []).map(({ name, type }): LocalObject => ({
    kind: 'local',
    name,
    type,
    token: 0,
    constant: null,
  }));
  const locals: readonly (Binding & { name: string })[] = [...formals, ...(around?.statics ?? [])];
  scope.enter();
  try {
    for (const local of locals) scope.bind(local.name, local);
    if (directive.subject.length === 0) throw fault('`input` needs the function, variable or register that it bounds.');
    const { kind, text } = directive.subject.find((token) => token.text !== '*') ?? directive.subject[0];
    const hidden = unscoped.get(text);
    if (hidden && !scope.find(text)) scope.bind(text, hidden);
    if (kind !== 'identifier' || scope.find(text)) return resolve(directive, unit, around?.head ?? null, formals);
    const message = `${quoted(text)} is not a function, a global or a parameter of the function below.`;
    return { message, undeclared: true, misspelled: { name: text, locals: locals.map(({ name }) => name) } };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { message: error.message, undeclared: error.message.endsWith('is not declared.') };
  } finally {
    scope.leaveTo(0);
  }
}
