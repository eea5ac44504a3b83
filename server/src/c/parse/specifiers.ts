/** Declaration specifiers (C11 6.7.1 to 6.7.5). */
import { quoted } from '../../ir/directives';
import { Fault } from '../fault';
import type { Token } from '../tokens';
import { CHAR_RANK, INT_RANK, SHORT_RANK, type TypeSystem } from '../types/type-system';
import { type CType, qualified, UNKNOWN, VOID } from '../types/types';
import { alignmentBits, Attributes, attributes, startsAttribute } from './attributes';
import { typeName } from './declarators';
import { expression } from './expressions';
import { CMSIS_WORDS, type KeywordRole, KEYWORDS, SOFT_KEYWORDS } from './keywords';
import type { Parser } from './parser';
import { enumSpecifier, recordSpecifier } from './tags';

export class Specifiers {
  type: CType = UNKNOWN;
  storage: 'typedef' | 'extern' | 'static' | null = null;
  const = false;
  volatile = false;
  inline = false;
  /** No type is written, so it is `int`. */
  implicit = false;
  /** `__auto_type`: the initialiser gives the type. */
  inferred = false;
  /** A special function register, whose `= 0x80` is an address. */
  isRegister = false;
  /** `__packed` applies to a record that follows it, which GCC's attribute does not. */
  packsRecord = false;
  readonly attributes = new Attributes();
}

/** `unsigned long long int _Complex` has the most. */
const MAX_WORDS = 5;

function isTypedef(parser: Parser, name: string): boolean {
  return parser.scope.find(name)?.kind === 'typedef';
}

function continuesDeclaration({ kind, text }: Token): boolean {
  if (kind !== 'identifier') return text === '*';
  const role = KEYWORDS.get(text);
  return role !== 'attribute' && role !== 'assembly' && role !== 'placed' && text !== '_at_' && text !== 'asm';
}

/** The role of the current word. One that is not reserved everywhere has its role only where a name makes no sense. */
export function roleAt(parser: Parser, afterType: boolean): KeywordRole | undefined {
  const { text } = parser;
  const role = KEYWORDS.get(text);
  if (role) return role;
  if (text === 'typeof') return parser.peek().text === '(' && !parser.scope.find(text) ? 'typeof' : undefined;
  if (parser.unit.incomplete && CMSIS_WORDS.has(text)) return CMSIS_WORDS.get(text);
  const soft = SOFT_KEYWORDS.get(text);
  return soft && continuesDeclaration(parser.peek()) && (afterType || !parser.scope.find(text)) ? soft : undefined;
}

/** Whether the undeclared name at the cursor is followed as a type's name would be. */
function looksLikeUnknownType(parser: Parser, inParentheses: boolean): boolean {
  let ahead = 1;
  while (parser.peek(ahead).text === '*') ahead++;
  const next = parser.peek(ahead);
  if (inParentheses) {
    if (next.text !== ')') return KEYWORDS.get(next.text) === 'const' || KEYWORDS.get(next.text) === 'volatile';
    const { kind, text } = parser.peek(ahead + 1);
    return ahead > 1 || text === '{' || kind === 'number' || (kind === 'identifier' && !KEYWORDS.has(text));
  }
  if (next.kind !== 'identifier' || KEYWORDS.get(next.text) === 'reserved') return false;
  return ahead === 1 || KEYWORDS.has(next.text) || /^[=;,[]$/.test(parser.peek(ahead + 1).text);
}

export function startsSpecifiers(parser: Parser, inParentheses: boolean): boolean {
  const { kind, text } = parser.token;
  if (kind !== 'identifier') return text === '@' || (!inParentheses && startsAttribute(parser));
  if (text === '__extension__') {
    const { index } = parser;
    while (parser.accept(text));
    const starts = startsSpecifiers(parser, inParentheses);
    parser.seek(index);
    return starts;
  }
  const role = roleAt(parser, false);
  if (role) return role !== 'reserved' && role !== 'assembly';
  const binding = parser.scope.find(text);
  return binding ? binding.kind === 'typedef' : looksLikeUnknownType(parser, inParentheses);
}

function foreignType(types: TypeSystem, name: string, others: readonly string[]): CType {
  const part = types.bitsOf(others.length === 0 ? types.double : (basicType(types, others) ?? types.int));
  const written = Number(/\d+/.exec(name)?.[0] ?? 0);
  const bits = written === 20 ? 32 : written || (/complex/i.test(name) ? 2 * part : part);
  const alignBits = Math.min(written === 24 ? 8 : written ? bits : part, types.target.maxAlignBits);
  return { kind: 'unknown', foreign: { name, bits }, alignBits };
}

function basicType(types: TypeSystem, words: readonly string[]): CType | null {
  const foreign = words.length <= MAX_WORDS && words.find((word) => KEYWORDS.get(word) === 'unsupported-type');
  if (foreign)
    return foreignType(
      types,
      foreign,
      words.filter((word) => word !== foreign),
    );
  let [longs, short] = [0, false];
  let signed: boolean | null = null;
  let base: string | null = null;
  for (const word of words) {
    if (word === 'long') longs++;
    else if (word === '__int64') longs += 2;
    else if (word === 'short') short = true;
    else if (word.includes('signed')) signed = word !== 'unsigned';
    else if (base === null) base = word;
    else return null;
  }
  if (base === null || base === 'int') {
    return longs > (short ? 0 : 2) ? null : types.integer(short ? SHORT_RANK : INT_RANK + longs, signed ?? true);
  }
  if (base === 'char' && longs === 0 && !short) return signed === null ? types.char : types.integer(CHAR_RANK, signed);
  if (base === 'double' && longs === 1) return types.longDouble;
  if (words.length > 1) return null;
  if (base === 'float' || base === '_Float32') return types.float;
  if (base === 'double' || base === '_Float64') return types.double;
  if (base === 'void') return VOID;
  if (base === '__auto_type') return UNKNOWN;
  return base === '__builtin_va_list' ? types.pointerTo(VOID) : types.bool;
}

/** `(` type-name `)` | `(` expression `)` */
function typeOperand(parser: Parser): CType {
  parser.expect('(');
  const type = startsSpecifiers(parser, true) ? typeName(parser) : expression(parser).type;
  parser.expect(')');
  return type.kind === 'int' ? (type.declared ?? type) : type;
}

/** Reads a word that is no type, if there is one. These may also follow a `*`. */
export function modifier(parser: Parser, role: KeywordRole | undefined, into: Specifiers): boolean {
  const { attributes: noted } = into;
  if (startsAttribute(parser)) {
    attributes(parser, noted);
    return true;
  }
  if (parser.is('@') && parser.peek().kind === 'identifier') {
    // Cosmic: `@far`, `@interrupt`.
    parser.take();
    if (parser.take().text === 'interrupt') noted.interrupt = true;
    return true;
  }
  switch (role) {
    case 'typedef':
    case 'extern':
    case 'static':
      into.storage = role;
      break;
    case 'const':
    case 'volatile':
    case 'inline':
      into[role] = true;
      break;
    case 'atomic':
      if (parser.peek().text === '(') return false;
      // Another thread may write it at any time.
      into.volatile = true;
      break;
    case 'weak':
    case 'packed':
    case 'interrupt':
      noted[role] = true;
      into.packsRecord ||= role === 'packed';
      break;
    case 'noreturn':
      noted.noReturn = true;
      break;
    case 'no-init':
      noted.noInit = true;
      break;
    case 'ignored':
      break;
    case 'ignored-call':
    case 'placed':
      noted.placed ||= role === 'placed';
      parser.take();
      if (parser.is('(')) parser.skipBrackets();
      else if (parser.token.kind === 'number') parser.take();
      return true;
    case 'alignas': {
      parser.take();
      parser.expect('(');
      const bits = startsSpecifiers(parser, true) ? parser.types.alignBitsOf(typeName(parser)) : alignmentBits(parser);
      noted.alignBits = Math.max(noted.alignBits, bits);
      parser.expect(')');
      return true;
    }
    default:
      return false;
  }
  parser.take();
  // Microchip's `__interrupt(high_priority)`.
  if (role === 'interrupt' && parser.is('(') && parser.peek().text !== '*') parser.skipBrackets();
  return true;
}

/** Whether the word after the current one, which is not declared, gives the type: then this one is an unknown macro. */
function typeFollows(parser: Parser): boolean {
  const { kind, text } = parser.peek();
  if (kind !== 'identifier') return false;
  const role = KEYWORDS.get(text);
  if (role) return role !== 'const' && role !== 'volatile' && role !== 'attribute';
  return isTypedef(parser, text) || (parser.peek(2).kind === 'identifier' && !KEYWORDS.has(parser.peek(2).text));
}

function namedType(parser: Parser, into: Specifiers, abstract: boolean): CType | 'skipped' | null {
  const { text, here } = parser;
  const binding = parser.scope.find(text);
  if (binding?.kind === 'typedef') {
    parser.take();
    return binding.type;
  }
  const next = parser.peek();
  const declaratorFollows = next.kind === 'identifier' || next.text === '*' || parser.peek(2).text === '*';
  const isAbstract = abstract && !binding && into.storage === null;
  if (!isAbstract && (!declaratorFollows || (binding && next.kind !== 'identifier'))) return null;
  const skipped = typeFollows(parser);
  parser.complainUnlessIncomplete(here, `${quoted(text)} is not ${skipped ? 'declared' : 'a known type'}.`);
  parser.take();
  return skipped ? 'skipped' : UNKNOWN;
}

function typeSpecifier(parser: Parser, role: KeywordRole, into: Specifiers): CType | null {
  switch (role) {
    case 'record':
      return recordSpecifier(parser, into.packsRecord);
    case 'enum':
      return enumSpecifier(parser);
    case 'typeof':
    case 'atomic':
      into.volatile ||= role === 'atomic';
      parser.take();
      return typeOperand(parser);
    case 'register-type': {
      const { text } = parser.take();
      into.isRegister = into.volatile = true;
      return text.endsWith('bit')
        ? parser.types.bool
        : parser.types.ofWidth(Number(/\d*$/.exec(text)?.[0] || 8), false);
    }

    default:
      return null;
  }
}

/** With `abstract`, no name need follow, so a name that is not declared is taken for the type. */
export function specifiers(parser: Parser, abstract: boolean): Specifiers {
  const first = parser.index;
  const result = new Specifiers();
  const words: string[] = [];
  let type: CType | null = null;
  parser.descend();
  for (;;) {
    if (
      type &&
      parser.tokens[parser.index - 1].text === '}' &&
      /^(basic|record|enum)$/.test(KEYWORDS.get(parser.text) ?? '')
    ) {
      parser.complainUnlessIncomplete(parser.since(parser.index - 1), 'Expected `;` after this definition.');
      type = null;
    }
    const typed: boolean = type !== null || words.length > 0;
    const role = roleAt(parser, typed);
    if (role === 'basic' || role === 'unsupported-type') {
      words.push(parser.take().text);
    } else if (!modifier(parser, role, result)) {
      const mayBeNamed: boolean = !typed && parser.token.kind === 'identifier';
      const found: CType | 'skipped' | null = role
        ? typeSpecifier(parser, role, result)
        : mayBeNamed
          ? namedType(parser, result, abstract)
          : null;
      if (found === null) break;
      if (found === 'skipped') continue;
      if (typed) throw new Fault(parser.since(first), 'Two types are given. Is a `;` missing?');
      type = found;
    }
  }
  parser.ascend();
  const basic = words.length === 0 ? parser.types.int : basicType(parser.types, words);
  if (!basic || (type && type !== UNKNOWN && words.length > 0)) {
    throw new Fault(parser.since(first), 'These words do not make a type. Is a `;` missing?');
  }
  result.implicit = !type && words.length === 0;
  result.inferred = words[0] === '__auto_type';
  result.type = qualified(type ?? basic, result);
  return result;
}
