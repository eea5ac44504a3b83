/** Inline assembly. Its outputs become unknown; that it does nothing else is taken on trust. */
import type { Range } from '../fault';
import { addressOf, call } from '../meaning/access';
import { decayed, unknown } from '../meaning/conversions';
import { assignment } from '../meaning/operators';
import { externalFunction } from '../meaning/symbols';
import type { Node, Statement } from '../meaning/tree';
import { isScalar, VOID } from '../types/types';
import { expression } from './expressions';
import { KEYWORDS } from './keywords';
import { readText } from './literals';
import type { Parser } from './parser';
import { spell } from './spelling';
import { jumpTo, perhaps } from './statements';

export function startsAssembly(parser: Parser): boolean {
  const { text } = parser;
  return text === 'asm' || text === '_asm' ? !parser.scope.find(text) : KEYWORDS.get(text) === 'assembly';
}

function trust(at: Range): Node {
  return { kind: 'trust', type: VOID, at, message: 'Inline assembly is assumed to change nothing but its outputs.' };
}

function overwritten(parser: Parser, target: Node, at: Range): Node {
  const { types } = parser;
  if (target.type.kind === 'array') return clobbering(parser, [addressOf(types, target, at)], at);
  return assignment(types, target, unknown(spell(parser.tokens, target.at), target.type, target.at), at);
}

/** A function with no body may write whatever its arguments point to, and so may this. */
function clobbering(parser: Parser, pointers: readonly Node[], at: Range): Node {
  const symbol = externalFunction('asm', { kind: 'function', returns: VOID, parameters: null, variadic: false });
  return call(parser.types, { kind: 'function', type: symbol.type, at, symbol }, pointers, at);
}

/** [ operand { `,` operand } ]    operand: [ `[` name `]` ] string `(` expression `)` */
function operands(parser: Parser): Node[] {
  const nodes: Node[] = [];
  if (!parser.accept(':') || parser.is(':') || parser.is(')')) return nodes;
  do {
    if (parser.is('[')) parser.skipBrackets();
    readText(parser);
    parser.expect('(');
    nodes.push(expression(parser));
    parser.expect(')');
  } while (parser.accept(','));
  return nodes;
}

/** `(` string [ `:` outputs [ `:` inputs [ `:` clobbers [ `:` labels ] ] ] ] `)` */
function extended(parser: Parser, first: number): Statement {
  parser.expect('(');
  const isEmpty = readText(parser).units.length === 0;
  const outputs = operands(parser);
  const inputs = operands(parser).map((input) => decayed(parser.types, input));
  let writesMemory = false;
  if (parser.accept(':')) {
    while (parser.token.kind === 'string' || parser.is(','))
      writesMemory = parser.take().text === '"memory"' || writesMemory;
  }
  const jumps: Statement[] = [];
  if (parser.accept(':')) {
    do jumps.push(perhaps(parser, jumpTo(parser, parser.index)));
    while (parser.accept(','));
  }
  parser.expect(')');
  parser.accept(';');
  const at = parser.since(first);
  const exposed = (node: Node) => writesMemory && !isEmpty && node.type.kind === 'pointer';
  const pointers = [...inputs, ...outputs].filter(exposed);
  const effects = [
    ...inputs.filter((input) => !exposed(input)),
    ...(isEmpty ? [] : [trust(at)]),
    ...(pointers.length > 0 ? [clobbering(parser, pointers, at)] : []),
    ...outputs.map((output) => overwritten(parser, output, at)),
  ];
  return {
    kind: 'block',
    at,
    body: [...effects.map((value) => ({ kind: 'expression', at, value }) as const), ...jumps],
  };
}

/** Keil's `__asm { … }` and SDCC's `__asm … __endasm;` name variables freely, so each one named is an output. */
function freeForm(parser: Parser, first: number): Statement {
  const start = parser.index;
  if (parser.is('{')) parser.skipBrackets();
  else
    while (!parser.accept('__endasm') && !parser.accept('_endasm'))
      if (parser.take().text === '') throw parser.expected('`__endasm`');
  const at = parser.since(first);
  const effects = [trust(at)];
  for (let index = start; index < parser.index; index++) {
    const { kind, text } = parser.tokens[index];
    const symbol =
      kind === 'identifier' ? (parser.scope.find(text) ?? parser.scope.find(text.replace(/^_/, ''))) : null;
    if ((symbol?.kind !== 'local' && symbol?.kind !== 'object') || symbol.type.const || !isScalar(symbol.type))
      continue;
    const target: Node = { kind: 'variable', type: symbol.type, at: { first: index, last: index }, symbol };
    effects.push(overwritten(parser, target, at));
  }
  parser.accept(';');
  return { kind: 'block', at, body: effects.map((value) => ({ kind: 'expression', at, value })) };
}

export function assemblyStatement(parser: Parser): Statement {
  const first = parser.index;
  parser.take();
  while (parser.is('goto') || KEYWORDS.get(parser.text) === 'volatile' || KEYWORDS.get(parser.text) === 'inline')
    parser.take();
  return parser.is('(') ? extended(parser, first) : freeForm(parser, first);
}
