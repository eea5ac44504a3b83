/** GNU and C23 attributes, and what vendors write in their stead. */
import { quoted } from '../../ir/directives';
import type { CType } from '../types/types';
import { conditionalExpression, integerConstant } from './expressions';
import { KEYWORDS } from './keywords';
import type { Parser } from './parser';

export class Attributes {
  packed = false;
  alignBits = 0;
  weak = false;
  noReturn = false;
  interrupt = false;
  /** Start-up code leaves it as it is. */
  noInit = false;
  /** It is given an address, where something else may have put a value. */
  placed = false;
  /** Another name for a definition elsewhere. */
  alias = false;
  /** The width that `mode` gives an integer; 0 if there is none. */
  modeBits = 0;
  /** An attribute has made a type that the analysis does not know. */
  unknownType = false;

  copy(): Attributes {
    return Object.assign(new Attributes(), this);
  }
}

const MODE_BITS: Readonly<Record<string, number>> = { QI: 8, byte: 8, HI: 16, SI: 32, DI: 64 };

/** The analysis does not run constructors before `main`. As with a handler, it lets them run at any time. */
const HANDLER_ATTRIBUTES = /^(interrupt|interrupt_handler|isr|signal|constructor|destructor)$/;

/** GCC's own limit. */
const MAX_ALIGN_BYTES = 2 ** 28;

function bare(word: string): string {
  return word.replace(/^__(.+)__$/, '$1');
}

export function alignmentBits(parser: Parser): number {
  const first = parser.index;
  const bytes = Number(integerConstant(parser));
  if (bytes >= 0 && bytes <= MAX_ALIGN_BYTES && (bytes & (bytes - 1)) === 0) return 8 * bytes;
  parser.complain(parser.since(first), 'An alignment must be a power of two.');
  return 0;
}

/** attribute: word [ `(` arguments `)` ] */
function attribute(parser: Parser, into: Attributes): void {
  const at = parser.here;
  const name = bare(parser.take().text);
  const end = parser.is('(') ? parser.afterBrackets(parser.index) : parser.index;
  const argument = parser.accept('(') ? parser.text : '';
  if (name === 'aligned') {
    const bits = argument === '' || argument === ')' ? parser.types.target.maxAlignBits : alignmentBits(parser);
    into.alignBits = Math.max(into.alignBits, bits);
  } else if (name === 'mode') {
    into.modeBits = /^(word|pointer)$/.test(bare(argument)) ? parser.types.size.ir.bits : MODE_BITS[bare(argument)];
  }
  const changesType = /^(vector_size|ext_vector_type)$/.test(name) || (name === 'mode' && !(into.modeBits > 0));
  if (changesType || name === 'cleanup' || name === 'scalar_storage_order') {
    parser.complain(at, `The attribute ${quoted(name)} cannot be analysed.`, 'unsupported');
  }
  into.unknownType ||= changesType;
  into.packed ||= name === 'packed';
  into.weak ||= name === 'weak';
  into.alias ||= name === 'alias';
  into.noReturn ||= name === 'noreturn' || name === '_Noreturn';
  into.interrupt ||= HANDLER_ATTRIBUTES.test(name);
  into.noInit ||= /^(noinit|persistent)$/.test(name) || (name === 'section' && /no_?init/i.test(argument));
  into.placed ||= /^(at|address|io|io_low)$/.test(name);
  parser.seek(end);
}

export function startsAttribute(parser: Parser): boolean {
  return parser.text === '[' ? parser.peek().text === '[' : KEYWORDS.get(parser.text) === 'attribute';
}

/** { `__attribute__` `((` list `))` | `[[` list `]]` } */
export function attributes(parser: Parser, into: Attributes): void {
  while (startsAttribute(parser)) {
    const [open, close] = parser.is('[') ? '[]' : '()';
    if (open === '(') parser.take();
    parser.expect(open);
    parser.expect(open);
    while (parser.token.kind === 'identifier' || parser.is(',') || parser.is(':')) {
      if (parser.token.kind === 'identifier') attribute(parser, into);
      else parser.take();
    }
    parser.expect(close);
    parser.expect(close);
  }
}

const FUNCTION_SUFFIX = /^(__)?(interrupt|using|reentrant|critical|naked|banked|nonbanked|wparam|irq|small|large)$/;

/** What may follow a declarator: attributes, an assembler name, `@ address`, `_at_ address`, `interrupt 1 using 2`. */
export function trailingAttributes(parser: Parser, into: Attributes, type: CType): void {
  for (;;) {
    const { text } = parser;
    if (text === ';' || text === ',' || text === '=' || text === '{') return;
    if (startsAttribute(parser)) {
      attributes(parser, into);
    } else if ((text === 'asm' || KEYWORDS.get(text) === 'assembly') && parser.peek().text === '(') {
      parser.take();
      parser.skipBrackets();
    } else if (text === '@' || text === '_at_' || text === '__at') {
      parser.take();
      if (conditionalExpression(parser).type.kind !== 'array') into.placed = true;
      // Cosmic names a bit of the address after a colon.
      if (parser.accept(':')) parser.take();
    } else if (type.kind === 'function' && FUNCTION_SUFFIX.test(text)) {
      parser.take();
      into.interrupt ||= /interrupt|irq/.test(text);
      if (parser.is('(')) parser.skipBrackets();
      else if (/interrupt|using/.test(text) && isVectorNumber(parser)) parser.take();
    } else {
      return;
    }
  }
}

function isVectorNumber({ token }: Parser): boolean {
  return token.kind === 'number' || (token.kind === 'identifier' && !FUNCTION_SUFFIX.test(token.text));
}
