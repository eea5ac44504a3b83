/** Declarators and type names (C11 6.7.6 and 6.7.7). */
import { quoted } from '../../ir/directives';
import { Fault, type Range } from '../fault';
import { MAX_NESTING, MAX_OBJECT_BYTES, MAX_TYPE_DEPTH } from '../limits';
import { evaluate } from '../meaning/constants';
import type { LocalObject } from '../meaning/symbols';
import type { Extent } from '../meaning/variable-arrays';
import { type CType, describe, qualified, UNKNOWN, unqualified } from '../types/types';
import { type Attributes, attributes, startsAttribute } from './attributes';
import { assignmentExpression } from './expressions';
import { KEYWORDS } from './keywords';
import type { Parser } from './parser';
import { modifier, roleAt, Specifiers, specifiers, startsSpecifiers } from './specifiers';

export interface Parameter {
  readonly name: string;
  readonly type: CType;
  /** The token of its name, counted from the start of the declaration. */
  readonly offset: number;
  /** What it points to, when it is written as an array of known length. */
  readonly array: CType | null;
  /** The variable lengths in its type, which are read again on entry to the body, and the offsets of their tokens. */
  readonly extents: readonly { readonly symbol: LocalObject; readonly offset: number }[];
}

export interface Declarator {
  /** Empty if it is abstract. */
  readonly name: string;
  readonly token: number;
  readonly type: CType;
  /** Those of the function that it declares. */
  readonly parameters: readonly Parameter[];
}

type Naming = 'named' | 'abstract' | 'either';

/** Steps from the name outward, each of which derives a type from the one after it. */
interface Derivations {
  name: string;
  token: number;
  parameters: readonly Parameter[];
  readonly steps: ((type: CType) => CType)[];
}

export function checkExtent(bits: number, depth: number, at: Range): void {
  if (bits > 8 * MAX_OBJECT_BYTES) throw new Fault(at, 'This type is larger than a terabyte.', 'limit');
  if (depth > MAX_TYPE_DEPTH) throw new Fault(at, `This type is nested more than ${MAX_TYPE_DEPTH} deep.`, 'limit');
}

export function withAttributes(parser: Parser, type: CType, noted: Attributes): CType {
  if (noted.unknownType) return UNKNOWN;
  if (!noted.modeBits || type.kind !== 'int') return type;
  return qualified(parser.types.ofWidth(noted.modeBits, type.ir.signed), type);
}

export function parameterOf(parser: Parser, { name, token, type }: Declarator, written: readonly Extent[]): Parameter {
  const { start } = parser.findings;
  const array = type.kind === 'array' ? type : null;
  const extents = written
    .filter(({ symbol }) => symbol !== array?.variable)
    .map(({ symbol, token: at }) => ({ symbol, offset: at - start }));
  const adjusted = array || type.kind === 'function' ? parser.types.pointerTo(array?.element ?? type) : type;
  return { name, offset: token - start, type: adjusted, array: array?.length ? array : null, extents };
}

/** `[` [ qualifiers ] [ length ] `]`, after the `[` */
function arraySuffix(parser: Parser): (element: CType) => CType {
  const { types } = parser;
  const first = parser.index - 1;
  while (modifier(parser, KEYWORDS.get(parser.text), new Specifiers()));
  if (parser.peek().text === ']') parser.accept('*');
  const token = parser.index;
  const written = parser.is(']') ? null : assignmentExpression(parser);
  parser.expect(']');
  const at = parser.since(first);
  if (written?.type.kind === 'unknown') return (element) => ({ kind: 'array', element, length: null });
  const constant = written && evaluate(types, written);
  if ((written && written.type.kind !== 'int') || (typeof constant === 'bigint' && constant < 0n)) {
    throw new Fault(at, "An array's length must be an integer, and not negative.");
  }
  const length = typeof constant === 'bigint' ? Number(constant) : null;
  let variable: LocalObject | undefined;
  if (written && length === null) {
    variable = { kind: 'local', name: '', type: types.difference, token, constant: null };
    parser.extents.push({ symbol: variable, length: written, token });
  }
  return (element) => {
    if (element.kind === 'function' || element.kind === 'void') {
      throw new Fault(at, `There is no array of ${quoted(describe(element))}.`);
    }
    checkExtent((length ?? 1) * Math.max(1, types.bitsOf(element)), types.depthOf(element) + 1, at);
    return { kind: 'array', element, length, variable };
  };
}

/** Whether the parentheses hold only names that are no types, as in an old-style definition. */
function holdsNameList(parser: Parser): boolean {
  for (let ahead = 0; ; ahead += 2) {
    const { kind, text } = parser.peek(ahead);
    if (kind !== 'identifier' || KEYWORDS.has(text) || parser.scope.find(text)?.kind === 'typedef') return false;
    if (parser.peek(ahead + 1).text !== ',') return parser.peek(ahead + 1).text === ')';
  }
}

/** `(` [ parameter { `,` parameter } [ `,` `...` ] | name { `,` name } ] `)`, after the `(` */
function functionSuffix(parser: Parser, into: Derivations): void {
  const { scope, types } = parser;
  const first = parser.index - 1;
  const parameters: Parameter[] = [];
  const prototyped = !parser.is(')') && !holdsNameList(parser);
  let variadic = false;
  if (!prototyped) {
    for (; !parser.is(')'); parser.accept(',')) {
      parameters.push(
        parameterOf(parser, { token: parser.index, name: parser.take().text, type: types.int, parameters }, []),
      );
    }
  } else {
    const { depth } = scope;
    scope.enter();
    do {
      if ((variadic = parser.accept('...'))) break;
      const [start, pending] = [parser.index, parser.extents.length];
      const { type, attributes: noted } = specifiers(parser, true);
      if (parser.index === start) throw parser.expected('a parameter');
      const declared = declarator(parser, type, noted, 'either');
      attributes(parser, noted);
      if (declared.type.kind === 'void' && parameters.length === 0 && parser.is(')')) break;
      if (declared.type.kind === 'void') throw new Fault(parser.since(start), 'A parameter cannot be `void`.');
      const parameter = parameterOf(parser, declared, parser.extents.splice(pending));
      parameters.push(parameter);
      const { name, token } = declared;
      if (name !== '') scope.bind(name, { kind: 'local', name, type: parameter.type, token, constant: null });
    } while (parser.accept(','));
    scope.leaveTo(depth);
  }
  parser.expect(')');
  if (into.steps.length === 0) into.parameters = parameters;
  const at = parser.since(first);
  const parameterTypes = prototyped ? parameters.map(({ type }) => unqualified(type)) : null;
  into.steps.push((returns) => {
    if (returns.kind === 'function' || returns.kind === 'array') {
      throw new Fault(at, 'A function cannot return a function or an array.');
    }
    return { kind: 'function', returns, parameters: parameterTypes, variadic };
  });
}

/** Whether the `(` at the cursor holds a declarator, and not the parameters of an abstract one. */
function opensDeclarator(parser: Parser, naming: Naming): boolean {
  if (naming === 'named') return true;
  const { index } = parser;
  parser.take();
  while (KEYWORDS.get(parser.text) === 'attribute' && parser.take()) parser.skipBrackets();
  const named = naming === 'either' && parser.token.kind === 'identifier' && !startsSpecifiers(parser, false);
  const nested = named || parser.is('*') || parser.is('(') || parser.is('[');
  parser.seek(index);
  return nested;
}

/** Qualifiers and attributes within a declarator. Those that concern what is declared are added to `noted`. */
function modifiers(parser: Parser, noted: Attributes): Specifiers | null {
  if (!roleAt(parser, true) && !parser.is('@')) return null;
  const found = new Specifiers();
  Object.assign(found.attributes, noted);
  while (modifier(parser, roleAt(parser, true), found));
  Object.assign(noted, found.attributes);
  return found;
}

/** In `void IRAM_ATTR tick(void)`, a macro from a header that is missing. */
function skipUnknownMacro(parser: Parser): void {
  const next = parser.peek();
  if (!parser.unit.incomplete || parser.token.kind !== 'identifier' || parser.scope.find(parser.text)) return;
  const nameFollows = next.kind === 'identifier' && !KEYWORDS.has(next.text) && next.text !== '_at_';
  if (next.text === '*' || (nameFollows && !/^[A-Z_\d]+$/.test(next.text))) parser.take();
}

/** declarator: { `*` qualifiers } ( name | `(` declarator `)` ) { array-suffix | function-suffix } */
function derive(parser: Parser, noted: Attributes, naming: Naming, into: Derivations): void {
  const { types } = parser;
  const pointers: (Specifiers | null)[] = [];
  parser.descend();
  modifiers(parser, noted);
  skipUnknownMacro(parser);
  while (parser.accept('*')) pointers.push(modifiers(parser, noted));
  if (parser.token.kind === 'identifier' && naming !== 'abstract' && !KEYWORDS.has(parser.text)) {
    into.token = parser.index;
    into.name = parser.take().text;
  } else if (parser.is('(') && opensDeclarator(parser, naming)) {
    parser.take();
    derive(parser, noted, naming, into);
    parser.expect(')');
  } else if (naming === 'named') {
    throw parser.expected('a name');
  }
  for (;;) {
    if (parser.accept('(')) functionSuffix(parser, into);
    else if (parser.is('[') && !startsAttribute(parser) && parser.take()) into.steps.push(arraySuffix(parser));
    else break;
  }
  for (const qualifiers of pointers.reverse())
    into.steps.push((to) => qualified(types.pointerTo(to), qualifiers ?? {}));
  parser.ascend();
}

export function declarator(parser: Parser, base: CType, noted: Attributes, naming: Naming): Declarator {
  const first = parser.index;
  const found: Derivations = { name: '', token: first, parameters: [], steps: [] };
  derive(parser, noted, naming, found);
  const { name, token, parameters, steps } = found;
  if (steps.length > MAX_NESTING) checkExtent(0, Infinity, parser.since(first));
  return { name, token, parameters, type: steps.reduceRight((type, step) => step(type), base) };
}

/** type-name: specifiers abstract-declarator */
export function typeName(parser: Parser): CType {
  const { type, attributes: noted } = specifiers(parser, true);
  return withAttributes(parser, declarator(parser, type, noted, 'abstract').type, noted);
}
