/** Declarations, at file scope and in blocks (C11 6.7 and 6.9). */
import { quoted } from '../../ir/directives';
import { Fault, type Range } from '../fault';
import { evaluate } from '../meaning/constants';
import { decayed } from '../meaning/conversions';
import { staticValues } from '../meaning/static-values';
import { type LocalObject, privateObject, type StaticObject } from '../meaning/symbols';
import type { Initial, Statement } from '../meaning/tree';
import { fixedPart } from '../meaning/variable-arrays';
import { type CType, isScalar, isVariable, qualified, renamed, UNKNOWN, unqualified } from '../types/types';
import { type Attributes, trailingAttributes } from './attributes';
import { closes, opens } from './cursor';
import { type Declarator, declarator, withAttributes } from './declarators';
import { assignmentExpression, optionalConstant } from './expressions';
import { initialiser } from './initialisers';
import { KEYWORDS } from './keywords';
import { declareFunction, declareObject } from './linkage';
import type { Parser } from './parser';
import type { Specifiers } from './specifiers';
import { unreadEffects } from './unread-effects';

/** One declarator, with all that is said of it. */
export interface Declared extends Declarator {
  readonly common: Specifiers;
  readonly attributes: Attributes;
}

/** `_Static_assert` `(` constant [ `,` string ] `)` `;` */
export function staticAssertion(parser: Parser): boolean {
  if (!parser.is('_Static_assert') && !(parser.is('static_assert') && !parser.scope.find(parser.text))) return false;
  parser.take();
  parser.expect('(');
  const first = parser.index;
  const value = optionalConstant(parser);
  const at = parser.since(first);
  let reason = '';
  if (parser.accept(',')) while (parser.token.kind === 'string') reason += parser.take().text.slice(1, -1);
  parser.expect(')');
  parser.expect(';');
  if (value === 0n) {
    const message = `This static assertion is false for the target ${parser.types.target.name}`;
    parser.complainUnlessIncomplete(at, reason === '' ? `${message}.` : `${message}: ${quoted(reason)}.`);
  }
  return true;
}

/** Gives the name of a faulty declarator an unknown type, so that each use of it is not one more error. */
function declareUnreadable(parser: Parser, common: Specifiers, first: number): void {
  const { scope } = parser;
  const name = parser.tokens
    .slice(first, parser.index)
    .find(({ kind, text }) => kind === 'identifier' && !KEYWORDS.has(text))?.text;
  if (name === undefined || common.implicit || scope.findInnermost(name)) return;
  const object = { ...privateObject(name, `${name}?`, UNKNOWN), initialisers: null };
  scope.bind(name, common.storage === 'typedef' ? { kind: 'typedef', type: UNKNOWN } : object);
}

export function nextDeclarator(parser: Parser, common: Specifiers): Declared {
  const [first, { depth }] = [parser.index, parser.scope];
  const attributes = common.attributes.copy();
  try {
    const { name, token, type, parameters } = declarator(parser, common.type, attributes, 'named');
    trailingAttributes(parser, attributes, type);
    return { name, token, type: withAttributes(parser, type, attributes), parameters, common, attributes };
  } catch (error) {
    parser.scope.leaveTo(depth);
    declareUnreadable(parser, common, first);
    throw error;
  }
}

function constantOf(parser: Parser, type: CType, { values }: Initial): StaticObject['constant'] {
  const fixed = type.const && !type.volatile && isScalar(type) && values.length === 1;
  return fixed ? evaluate(parser.types, values[0].value) : null;
}

/** Runs `read`. If it fails, goes on at the `,` or `;` after the initialiser, so that the name stays declared. */
function guarded<Result>(parser: Parser, read: () => Result): Result | null {
  const { index, nesting } = parser;
  const { depth } = parser.scope;
  try {
    return read();
  } catch (error) {
    parser.recover(error, nesting, depth);
    parser.findings.recovered = true;
    parser.seek(index);
    while (!parser.atEnd && !parser.is(',') && !parser.is(';') && !closes(parser.text)) {
      if (opens(parser.text)) parser.skipGroup();
      else parser.take();
    }
    return null;
  }
}

export function initialiseStatic(parser: Parser, symbol: StaticObject): void {
  const { enclosing } = parser;
  // Compound literals within it are static too.
  parser.enclosing = null;
  try {
    const { type, initial } = initialiser(parser, symbol.type);
    symbol.type = type;
    const values = staticValues(parser.types, initial, (used, token) => parser.findings.use(used, token));
    symbol.initialisers = type.kind === 'unknown' ? null : values;
    symbol.constant = symbol.weak ? null : constantOf(parser, type, initial);
  } finally {
    parser.enclosing = enclosing;
  }
}

function staticObject(parser: Parser, declared: Declared, at: Range): void {
  const { name, common, attributes } = declared;
  const { scope, findings } = parser;
  if (common.isRegister && parser.accept('=')) assignmentExpression(parser);
  if (isVariable(declared.type)) {
    throw new Fault(at, `The length of ${quoted(name)} must be a constant.`);
  }
  let symbol: StaticObject;
  if (scope.depth > 0 && common.storage !== 'extern') {
    symbol = privateObject(name, findings.privateKey(name), declared.type);
    scope.bind(name, symbol);
    findings.use(symbol, declared.token);
  } else {
    symbol = declareObject(parser, declared, parser.is('='));
    if (scope.depth === 0) findings.owner = symbol.key;
  }
  if (parser.accept('=')) {
    symbol.initialisers = null;
    guarded(parser, () => initialiseStatic(parser, symbol));
  } else if (attributes.placed || attributes.noInit || common.isRegister) {
    symbol.initialisers = null;
  }
}

function localObject(parser: Parser, { name, token, type, common }: Declared, into: Statement[]): void {
  const symbol: LocalObject = { kind: 'local', name, type, token, constant: null };
  const at = { first: token, last: token };
  let initial: Initial | null = null;
  if (isVariable(type) && parser.is('=')) {
    parser.complain(at, 'An array of variable length cannot have an initialiser.');
    symbol.type = UNKNOWN;
  }
  if (common.inferred) {
    parser.expect('=');
    const value = decayed(parser.types, assignmentExpression(parser));
    symbol.type = qualified(unqualified(value.type), common);
    initial = { values: [{ offset: 0, value }], zeroes: false };
  }
  parser.scope.bind(name, symbol);
  if (parser.accept('=')) {
    const first = parser.index;
    const read = guarded(parser, () => initialiser(parser, symbol.type));
    if (read) [symbol.type, initial] = [read.type, read.initial];
    else into.push({ kind: 'expression', at, value: unreadEffects(parser, parser.since(first)) });
  }
  const sized = isVariable(symbol.type)
    ? parser.types.bitsOf(fixedPart(symbol.type)) > 0
    : parser.types.isComplete(symbol.type);
  if (symbol.type.kind === 'void' || !sized) {
    parser.complainUnlessIncomplete(at, `The size of ${quoted(name)} is not known.`);
    [symbol.type, initial] = [UNKNOWN, null];
  }
  if (initial) symbol.constant = constantOf(parser, symbol.type, initial);
  into.push({ kind: 'declare', at: parser.since(token), symbol, initial });
}

/** declarator [ `=` initialiser ], after the declarator. The code of a local goes to `into`. */
export function declare(parser: Parser, declared: Declared, into: Statement[]): void {
  const { name, token, type, common, attributes } = declared;
  if (common.storage === 'typedef') {
    const { alignBits } = attributes;
    parser.scope.bind(name, { kind: 'typedef', type: renamed(alignBits ? { ...type, alignBits } : type, name) });
  } else if (type.kind === 'function') {
    declareFunction(parser, declared, type, false);
  } else if (parser.scope.depth === 0 || common.storage !== null) {
    staticObject(parser, declared, { first: token, last: token });
  } else {
    localObject(parser, declared, into);
  }
}
