/** Numbers, characters and strings (C11 6.4.4 and 6.4.5). */
import { quoted } from '../../ir/directives';
import { NO_SITE } from '../../ir/source';
import { Fault, type Range } from '../fault';
import { integer } from '../meaning/conversions';
import { decimalFloat, hexadecimalFloat } from '../meaning/floats';
import { fits, wrapped } from '../meaning/integers';
import { privateObject } from '../meaning/symbols';
import type { Node } from '../meaning/tree';
import { INT_RANK, LONG_LONG_RANK, type TypeSystem } from '../types/type-system';
import type { CInteger } from '../types/types';
import type { Parser } from './parser';

/** Nobody writes a number this long, and exact conversion takes quadratic time. */
const MAX_NUMBER_LENGTH = 2000;

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/i;
const FLOAT = /^((?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+e[-+]?\d+|0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)p[-+]?\d+)([fl]?)$/i;

function integerLiteral(types: TypeSystem, digits: string, suffix: string, at: Range): Node {
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  const unsigned = suffix.includes('u');
  for (let rank = INT_RANK + suffix.length - (unsigned ? 1 : 0); rank <= LONG_LONG_RANK; rank++) {
    if (!unsigned && fits(value, types.integer(rank, true).ir)) return integer(value, types.integer(rank, true), at);
    const mayBeUnsigned = unsigned || digits[0] === '0' || rank === LONG_LONG_RANK;
    const type = types.integer(rank, false);
    if (mayBeUnsigned && fits(value, type.ir)) return integer(value, type, at);
  }
  throw new Fault(at, `${quoted(digits)} is too large for any integer type.`);
}

export function numberLiteral(types: TypeSystem, text: string, at: Range): Node {
  if (text.length > MAX_NUMBER_LENGTH) {
    throw new Fault(at, `This number has more than ${MAX_NUMBER_LENGTH} digits.`, 'limit');
  }
  const whole = INTEGER.exec(text);
  if (whole) return integerLiteral(types, whole[1], whole[2].toLowerCase(), at);
  const match = FLOAT.exec(text);
  if (!match) throw new Fault(at, `${quoted(text)} is not a valid number.`);
  const [, digits, suffix] = match;
  const plain = types.target.singleConstants ? types.float : types.double;
  const type = suffix === '' ? plain : suffix === 'f' || suffix === 'F' ? types.float : types.longDouble;
  const hexadecimal = digits[1] === 'x' || digits[1] === 'X';
  return { kind: 'float', type, at, value: (hexadecimal ? hexadecimalFloat : decimalFloat)(digits, type.ir) };
}

const PIECE = /\\(?:([0-7]{1,3})|x([\da-fA-F]+)|u([\da-fA-F]{4})|U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|([^]))|[^\\]+/g;
const ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** Appends the code units of a quoted literal: UTF-8, UTF-16 or UTF-32, by `bits`. */
function decode(literal: string, bits: number, units: number[]): void {
  const body = literal.slice(literal.search(/["']/) + 1, -1);
  for (const [piece, octal, hexadecimal, short, long, escaped] of body.matchAll(PIECE)) {
    if (octal || hexadecimal) {
      units.push(octal ? parseInt(octal, 8) : parseInt(hexadecimal.slice(-8), 16));
      continue;
    }
    const named = short || long ? String.fromCodePoint(parseInt(short || long, 16)) : null;
    const text = named ?? (escaped ? (ESCAPES[escaped] ?? escaped) : piece);
    if (bits === 8) for (const byte of Buffer.from(text)) units.push(byte);
    else for (const character of bits === 16 ? text.split('') : text) units.push(character.codePointAt(0) ?? 0);
  }
}

function characterType(types: TypeSystem, literal: string): CInteger {
  if (literal[0] === 'L') return types.ofWidth(types.target.wcharBits, types.target.name !== 'arm32');
  if (literal[0] === 'U') return types.ofWidth(32, false);
  return literal[0] === 'u' && literal[1] !== '8' ? types.ofWidth(16, false) : types.char;
}

export function characterLiteral(types: TypeSystem, text: string, at: Range): Node {
  const type = characterType(types, text);
  const units: number[] = [];
  decode(text, type.ir.bits, units);
  if (units.length === 0) throw new Fault(at, 'A character constant cannot be empty.');
  const last = wrapped(BigInt(units[units.length - 1]), type.ir);
  if (type !== types.char) return integer(last, type, at);
  const packed = units.slice(-8).reduce((value, unit) => (value << 8n) | BigInt(unit & 0xff), 0n);
  return integer(units.length === 1 ? last : wrapped(packed, types.int.ir), types.int, at);
}

export interface Text {
  readonly type: CInteger;
  /** Without the final zero. */
  readonly units: readonly number[];
  readonly at: Range;
}

/** string-literal { string-literal } */
export function readText(parser: Parser): Text {
  const first = parser.index;
  const literals: string[] = [];
  while (parser.token.kind === 'string') literals.push(parser.take().text);
  if (literals.length === 0) throw parser.expected('a string');
  const type = characterType(parser.types, literals.find((literal) => literal[0] !== '"') ?? '"');
  const units: number[] = [];
  parser.countValues(literals.reduce((sum, literal) => sum + literal.length, 0));
  for (const literal of literals) decode(literal, type.ir.bits, units);
  const spare = 32 - type.ir.bits;
  const fitted = units.map((unit) => (type.ir.signed ? (unit << spare) >> spare : (unit << spare) >>> spare));
  return { type, units: fitted, at: parser.since(first) };
}

/** How much of a string is shown as its name. */
const NAME_LENGTH = 24;

/** Equal strings are one object, whose key is its contents. */
export function stringObject({ type, units, at }: Text): Node {
  const shown = units.slice(0, NAME_LENGTH).map((unit) => (unit >= 32 && unit < 127 ? String.fromCharCode(unit) : '?'));
  const name = `"${shown.join('')}${units.length > NAME_LENGTH ? '…' : ''}"`;
  const array = { kind: 'array', element: type, length: units.length + 1 } as const;
  const symbol = privateObject(name, `"${type.basic} ${units.join(' ')}`, { ...array, const: true });
  symbol.initialisers = units.map((value, index) => ({
    offset: index * type.ir.bits,
    value: { kind: 'integer', type: type.ir, site: NO_SITE, value },
  }));
  return { kind: 'variable', type: array, at, symbol };
}
