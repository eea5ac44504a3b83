/** Struct, union and enum specifiers (C11 6.7.2.1 to 6.7.2.3). */
import { quoted } from '../../ir/directives';
import { Fault } from '../fault';
import { fits } from '../meaning/integers';
import { defineRecord, type MemberDeclaration } from '../types/records';
import { CHAR_RANK, INT_RANK, LONG_LONG_RANK } from '../types/type-system';
import { type CInteger, type CRecord, type CType, describe, isVariable, UNKNOWN } from '../types/types';
import { Attributes, attributes } from './attributes';
import { staticAssertion } from './declarations';
import { checkExtent, declarator, withAttributes } from './declarators';
import { optionalConstant } from './expressions';
import { KEYWORDS } from './keywords';
import type { Parser } from './parser';
import { specifiers, startsSpecifiers } from './specifiers';

/** Tags have names of their own, which no identifier can be mistaken for. */
function tagKey(name: string): string {
  return `tag ${name}`;
}

function optionalName(parser: Parser): string {
  return parser.token.kind === 'identifier' && !KEYWORDS.has(parser.text) ? parser.take().text : '';
}

function bitWidth(parser: Parser, type: CType): number | null {
  const first = parser.index;
  const width = optionalConstant(parser);
  if (type.kind === 'unknown' || width === null) return null;
  if (type.kind !== 'int' || width < 0n || width > type.ir.bits) {
    throw new Fault(parser.since(first), `A bit-field of type ${quoted(describe(type))} cannot have ${width} bits.`);
  }
  return Number(width);
}

/** member-declaration: specifiers [ member { `,` member } ] `;`    member: [ declarator ] [ `:` width ] */
function memberDeclaration(parser: Parser, into: MemberDeclaration[]): void {
  const common = specifiers(parser, false);
  if (common.implicit && !common.const && !common.volatile) throw parser.expected('a type');
  do {
    const first = parser.index;
    const own = common.attributes.copy();
    const named = !parser.is(':') && !parser.is(';') && !parser.is('}');
    const { name, type: written } = named ? declarator(parser, common.type, own, 'named') : { name: '', ...common };
    attributes(parser, own);
    let type = withAttributes(parser, written, own);
    const hasWidth = parser.accept(':');
    const width = hasWidth ? bitWidth(parser, type) : null;
    attributes(parser, own);
    if (isVariable(type)) throw new Fault(parser.since(first), `The length of ${quoted(name)} must be a constant.`);
    if (hasWidth && width === null) type = UNKNOWN;
    const sized = parser.types.isComplete(type.kind === 'array' ? type.element : type);
    if (!sized || type.kind === 'function' || type.kind === 'void' || (width === 0 && named)) {
      parser.complainUnlessIncomplete(parser.since(first), `The size of the member ${quoted(name)} is not known.`);
      type = UNKNOWN;
    }
    if (named || width !== null || type.kind === 'record') {
      into.push({ name, type, width: type === UNKNOWN ? null : width, packed: own.packed, alignBits: own.alignBits });
    }
  } while (parser.accept(','));
  if (!parser.is('}')) parser.expect(';');
}

/** A member that cannot be read is reported and left out, so that the rest of the record can be used. */
function members(parser: Parser): MemberDeclaration[] {
  const declarations: MemberDeclaration[] = [];
  const [nesting, depth] = [parser.nesting, parser.scope.depth];
  while (!parser.accept('}')) {
    if (parser.atEnd) throw parser.expected('`}`');
    const first = parser.index;
    try {
      if (!parser.accept(';') && !staticAssertion(parser)) memberDeclaration(parser, declarations);
    } catch (error) {
      if (parser.atEnd || (error instanceof Fault && error.code === 'limit')) throw error;
      parser.recover(error, nesting, depth);
      parser.findings.recovered = true;
      parser.seek(first);
      while (!parser.atEnd && !parser.is('}') && !parser.accept(';')) {
        if (parser.is('{')) parser.skipBrackets();
        else parser.take();
      }
    }
  }
  return declarations;
}

function recordType(parser: Parser, keyword: 'struct' | 'union', name: string): CRecord {
  const { scope } = parser;
  const declares = parser.is('{') || parser.is(';');
  const known = name === '' ? undefined : declares ? scope.findInnermost(tagKey(name)) : scope.find(tagKey(name));
  if (known?.kind === 'tag' && known.type.kind === 'record' && known.type.tag.keyword === keyword) {
    if (!parser.is('{') || !scope.definitionOf(known.type.tag)) return known.type;
    parser.complain(parser.since(parser.index - 1), `${quoted(`${keyword} ${name}`)} is already defined.`);
  }
  const type: CRecord = { kind: 'record', tag: scope.newTag(keyword, name) };
  if (name !== '') scope.bind(tagKey(name), { kind: 'tag', type });
  return type;
}

/** ( `struct` | `union` ) [ name ] [ `{` { member-declaration } `}` ] */
export function recordSpecifier(parser: Parser, packed: boolean): CType {
  const first = parser.index;
  const keyword = parser.take().text === 'union' ? 'union' : 'struct';
  const packBits = parser.token.kind === 'pragma' && /^pack /.test(parser.text) ? 8 * +parser.take().text.slice(5) : 0;
  const own = new Attributes();
  own.packed = parser.accept('__packed') || packed;
  attributes(parser, own);
  if (parser.unit.incomplete && parser.token.kind === 'identifier' && parser.peek(2).text === '{') {
    if (parser.peek().kind === 'identifier') parser.take();
  }
  const name = optionalName(parser);
  if (name === '' && !parser.is('{')) throw parser.expected('a name or `{`');
  const type = recordType(parser, keyword, name);
  const at = parser.since(first);
  if (!parser.accept('{')) return type;
  const declarations = members(parser);
  if (parser.accept('__packed')) own.packed = true;
  attributes(parser, own);
  const packing = { packed: own.packed, alignBits: own.alignBits, packBits };
  const definition = defineRecord(parser.types, keyword, declarations, packing);
  checkExtent(definition.layout.bits, definition.depth, at);
  parser.scope.define(type.tag, definition);
  return type;
}

/** enumerator: name [ `=` constant ]. Returns the least and the greatest value. */
function enumerators(parser: Parser, fixed: CInteger | null): [bigint, bigint] {
  const { types, scope } = parser;
  let [least, most] = [0n, 0n];
  let next: bigint | null = 0n;
  while (!parser.is('}')) {
    const name = parser.identifier();
    attributes(parser, new Attributes());
    const value: bigint | null = parser.accept('=') ? optionalConstant(parser) : next;
    // One whose value is unknown stays undeclared, like the name that it rests on.
    if (value !== null) {
      [least, most] = [value < least ? value : least, value > most ? value : most];
      const type = fixed ?? (fits(value, types.int.ir) ? types.int : holding(parser, value, value, INT_RANK));
      scope.bind(name, { kind: 'enumerator', type, value });
    }
    next = value === null ? null : value + 1n;
    if (!parser.accept(',')) break;
  }
  parser.expect('}');
  return [least, most];
}

function holding(parser: Parser, least: bigint, most: bigint, fromRank: number): CInteger {
  for (let rank = fromRank; rank <= LONG_LONG_RANK; rank++) {
    const type = parser.types.integer(rank, least < 0n);
    if (fits(least, type.ir) && fits(most, type.ir)) return type;
  }
  throw new Fault(parser.here, 'No integer type holds the values of this enumeration.');
}

function fixedType(parser: Parser): CInteger | null {
  const { index } = parser;
  const type = parser.accept(':') && startsSpecifiers(parser, false) ? specifiers(parser, true).type : null;
  if (type?.kind === 'int') return type;
  parser.seek(index);
  return null;
}

/** `enum` [ name ] [ `:` type ] [ `{` enumerator { `,` enumerator } [ `,` ] `}` ] */
export function enumSpecifier(parser: Parser): CType {
  parser.take();
  const own = new Attributes();
  attributes(parser, own);
  const name = optionalName(parser);
  const fixed = fixedType(parser);
  if (!parser.accept('{')) {
    if (name === '') throw parser.expected('a name or `{`');
    const known = parser.scope.find(tagKey(name));
    return known?.kind === 'tag' ? known.type : (fixed ?? parser.types.integer(INT_RANK, false));
  }
  const [least, most] = enumerators(parser, fixed);
  attributes(parser, own);
  const type =
    fixed ?? holding(parser, least, most, own.packed || parser.types.target.shortEnums ? CHAR_RANK : INT_RANK);
  if (name !== '') parser.scope.bind(tagKey(name), { kind: 'tag', type });
  return type;
}
