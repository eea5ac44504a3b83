/** What stands at file scope (C11 6.9). The body of a function is left for later, when the whole file is in view. */
import { quoted } from '../../ir/directives';
import { Fault } from '../fault';
import type { Token } from '../tokens';
import type { FunctionSymbol } from '../meaning/symbols';
import { type CFunction, VOID } from '../types/types';
import { trailingAttributes } from './attributes';
import { opens } from './cursor';
import { declare, type Declared, nextDeclarator, staticAssertion } from './declarations';
import { type Parameter, parameterOf } from './declarators';
import { KEYWORDS } from './keywords';
import { declareFunction } from './linkage';
import type { Parser } from './parser';
import { Specifiers, specifiers, startsSpecifiers } from './specifiers';

/** A function's prototype, or its definition up to the `{`. */
export interface FunctionHead {
  readonly symbol: FunctionSymbol;
  readonly parameters: readonly Parameter[];
  /** The token of its name, counted from the start of the declaration. */
  readonly offset: number;
  readonly hasBody: boolean;
}

/** The macros of avr-libc and of ST's STM8 library that define a handler, for when their header is missing. */
const HANDLER_MACROS = new Set(['ISR', 'SIGNAL', 'INTERRUPT_HANDLER', 'INTERRUPT_HANDLER_TRAP']);

/** How far to look for the body after old-style declarations of parameters. */
const MAX_OLD_STYLE_TOKENS = 200;

function headOf(parser: Parser, declared: Declared, type: CFunction, hasBody: boolean): FunctionHead {
  const symbol = declareFunction(parser, declared, type, hasBody);
  return { symbol, parameters: declared.parameters, offset: declared.token - parser.findings.start, hasBody };
}

function handlerMacro(parser: Parser): FunctionHead | null {
  const named = parser.peek().text === '(' && parser.peek(2).kind === 'identifier';
  if (!HANDLER_MACROS.has(parser.text) || !named) return null;
  const end = parser.afterBrackets(parser.index + 1);
  if (parser.tokens.at(end)?.text !== '{') return null;
  const [name, token] = [parser.peek(2).text, parser.index + 2];
  const common = new Specifiers();
  common.attributes.interrupt = true;
  const type: CFunction = { kind: 'function', returns: VOID, parameters: [], variadic: false };
  parser.seek(end);
  return headOf(parser, { name, token, type, parameters: [], common, attributes: common.attributes }, type, true);
}

/** The declarations between the parameters of an old-style definition and its body. */
function oldStyleParameters(parser: Parser, names: readonly Parameter[]): Parameter[] {
  const parameters = new Map(names.map((parameter) => [parameter.name, parameter]));
  while (!parser.is('{')) {
    const common = specifiers(parser, false);
    do {
      const declared = nextDeclarator(parser, common);
      if (!parameters.has(declared.name)) {
        throw new Fault(
          parser.since(declared.token),
          `${quoted(declared.name)} is not a parameter. Is a \`;\` missing?`,
        );
      }
      parameters.set(declared.name, parameterOf(parser, declared, parser.extents.splice(0)));
    } while (parser.accept(','));
    parser.expect(';');
  }
  return [...parameters.values()];
}

/** Keil's functions in assembly have no body that we can read, and so count as only declared. */
function assemblyFunction(parser: Parser): void {
  const declared = nextDeclarator(parser, specifiers(parser, false));
  declare(parser, declared, []);
  if (parser.is('{')) parser.skipBrackets();
  else parser.expect(';');
}

/** `NAME(…)` with no type before it starts a function of C89 only if a body follows, or old-style declarations and one. */
function isUnknownMacro(parser: Parser): boolean {
  const { kind, text } = parser.token;
  if (
    kind !== 'identifier' ||
    parser.peek().text !== '(' ||
    KEYWORDS.has(text) ||
    text === 'typeof' ||
    parser.scope.find(text)
  )
    return false;
  const length = parser.afterBrackets(parser.index + 1) - parser.index;
  const [inside, after] = [parser.peek(2).text, parser.peek(length).text];
  if (after === '{') return false;
  if (after === ';' || after === ',') return inside !== ')' && KEYWORDS.get(inside) !== 'basic';
  for (let ahead = length; ahead < length + MAX_OLD_STYLE_TOKENS; ahead++) {
    if (parser.peek(ahead).text === '{') return parser.peek(ahead - 1).text !== ';';
  }
  return true;
}

function declaration(parser: Parser): FunctionHead | null {
  const first = parser.index;
  if (isUnknownMacro(parser)) {
    throw new Fault(parser.here, `${quoted(parser.text)} is neither a macro nor a declaration with a type.`);
  }
  const common = specifiers(parser, false);
  if (KEYWORDS.get(parser.text) === 'assembly') {
    parser.take();
    if (parser.is('(')) parser.skipBrackets();
    else assemblyFunction(parser);
    return null;
  }
  const bare = parser.index === first;
  // Only a new function may go without a type, so that statements after a stray `}` declare nothing.
  const isCall = bare && parser.peek().text === '(' && parser.tokens.at(parser.afterBrackets(first + 1))?.text === ';';
  if (bare && (parser.peek().text !== '(' || (isCall && parser.scope.find(parser.text))))
    throw parser.expected('a declaration');
  if (parser.accept(';')) return null;
  let head: FunctionHead | null = null;
  do {
    const declared = nextDeclarator(parser, common);
    const { type } = declared;
    if (type.kind !== 'function' || common.storage === 'typedef') {
      declare(parser, declared, []);
    } else if (parser.is('{')) {
      return headOf(parser, declared, type, true);
    } else if (!type.parameters && declared.parameters.length > 0 && startsSpecifiers(parser, false)) {
      return headOf(parser, { ...declared, parameters: oldStyleParameters(parser, declared.parameters) }, type, true);
    } else {
      if (parser.unit.incomplete) skipUnknownMacros(parser);
      trailingAttributes(parser, declared.attributes, type);
      head = headOf(parser, declared, type, parser.is('{'));
      if (head.hasBody) return head;
    }
  } while (parser.accept(','));
  if (parser.unit.incomplete) skipUnknownMacros(parser);
  parser.expect(';');
  return head;
}

function skipUnknownMacros(parser: Parser): void {
  while (/^[A-Z_]\w*$/.test(parser.text) && !KEYWORDS.has(parser.text) && !parser.scope.find(parser.text)) {
    parser.take();
    if (parser.is('(')) parser.skipGroup();
  }
}

function startsAfresh({ text }: Token): boolean {
  return text === 'static' || text === 'extern' || text === 'typedef';
}

/** Goes past what could not be read: the use of an unknown macro, or all up to a `;` or the end of a function. */
function skipDeclaration(parser: Parser, first: number): void {
  parser.seek(first);
  const { kind, text } = parser.token;
  if (kind === 'pragma') return parser.seek(parser.afterBrackets(first + 1));
  if (kind === 'identifier' && !KEYWORDS.has(text) && parser.peek().text === '(' && !parser.scope.find(text)) {
    parser.take();
    parser.skipGroup();
    if (!parser.is('{')) return;
  }
  while (!parser.atEnd && !parser.accept(';') && !parser.accept('}')) {
    if (parser.index > first + 1 && startsAfresh(parser.token)) return;
    const endsFunction = parser.is('{') && (parser.index === first || parser.tokens[parser.index - 1].text === ')');
    if (opens(parser.text)) parser.skipGroup();
    else parser.take();
    if (endsFunction) return;
  }
}

/** Reads at least one token. For a function's definition, the cursor is left at the `{`. */
export function externalDeclaration(parser: Parser): FunctionHead | null {
  const first = parser.index;
  parser.extents.length = 0;
  try {
    if (staticAssertion(parser)) return null;
    if (parser.is('asm') && parser.peek().text === '(') {
      parser.take();
      parser.skipBrackets();
      return null;
    }
    return handlerMacro(parser) ?? declaration(parser);
  } catch (error) {
    parser.abandon(error, parser.since(first));
    parser.findings.recovered = true;
    if (parser.isExhausted) {
      const { at, message, code } = parser.exhaustion();
      parser.complain(at, message, code);
      parser.seek(parser.limit);
      return null;
    }
    // After a missing semicolon, the next declaration is whole.
    const lacksSemicolon = error instanceof Fault && error.message.startsWith('Expected `;`');
    if (!lacksSemicolon || !(KEYWORDS.has(parser.text) || parser.scope.find(parser.text)?.kind === 'typedef')) {
      skipDeclaration(parser, first);
    }
    return null;
  }
}
