/** The parts of `driftbound:` directives that are the same in every language, in the configuration and in flags. */
import type { Rounding } from '../numeric/formats';
import type { ClockLimit } from './program';
import { nearest, spellingDistance } from './spelling';

export { nearest };

export const TARGET_NAMES = ['arm32', 'avr', 'msp430', 'riscv32', 'x86_64'] as const;
export const ROUNDINGS = ['nearest', 'any'] as const;

/** In order of precedence: an operation gets the first that applies. */
export const ALARM_KINDS = [
  'division-by-zero',
  'float-invalid',
  'float-overflow',
  'conversion-overflow',
  'int-overflow',
  'invalid-shift',
  'index-out-of-bounds',
  'invalid-pointer',
  'assertion',
] as const;
export const NOTE_KINDS = ['stall', 'precision-loss', 'counter-wrap'] as const;
const FINDING_KINDS: readonly string[] = [...ALARM_KINDS, ...NOTE_KINDS];

export type SettingName = 'max-clock' | 'tick-rate' | 'rounding' | 'target';
export type DirectiveName = SettingName | 'input' | 'tick' | 'assume' | 'assert' | 'ignore';

export interface DirectiveHelp {
  readonly name: DirectiveName;
  /** A valid example, without the leading `driftbound:`. */
  readonly form: string;
  readonly help: string;
  /** The words that may follow the name, where they are a closed set. */
  readonly choices?: readonly string[];
}

export const DIRECTIVES: readonly DirectiveHelp[] = [
  {
    name: 'max-clock',
    form: 'max-clock 3600000',
    help: 'The most ticks that the program runs for, or a time such as 10h when the tick rate is known.',
  },
  { name: 'tick-rate', form: 'tick-rate 100', help: 'Ticks a second, to show clock values as time.' },
  {
    name: 'input',
    form: 'input NAME in [LOW, HIGH]',
    help: 'Every call of this function, or read of this global, field, register or parameter, gives a finite value in the range.',
  },
  { name: 'tick', form: 'tick', help: 'The clock advances here, and only where this is written.' },
  { name: 'assume', form: 'assume CONDITION', help: 'A condition taken on trust, and listed as an assumption.' },
  { name: 'assert', form: 'assert CONDITION', help: 'A condition to be proved.' },
  {
    name: 'ignore',
    form: 'ignore int-overflow -- REASON',
    help: 'Hides these kinds on this line or the next. They are still counted in the summary.',
    choices: FINDING_KINDS,
  },
  {
    name: 'rounding',
    form: 'rounding any',
    help: 'The IEEE rounding modes to cover: nearest (the default) or any.',
    choices: ROUNDINGS,
  },
  {
    name: 'target',
    form: 'target avr',
    help: 'The processor, which fixes the sizes of types. The default is arm32.',
    choices: TARGET_NAMES,
  },
];

export type Setting =
  | { readonly kind: 'max-clock'; readonly limit: ClockLimit }
  | { readonly kind: 'tick-rate'; readonly hertz: number }
  | { readonly kind: 'rounding'; readonly rounding: Rounding }
  | { readonly kind: 'target'; readonly name: (typeof TARGET_NAMES)[number] };

export interface Mistake {
  readonly kind: 'mistake';
  readonly message: string;
}

/** A directive, read as far as it can be without knowing the language of its expressions. */
export type ParsedDirective =
  | Setting
  | Mistake
  | { readonly kind: 'tick' }
  | { readonly kind: 'ignore'; readonly kinds: readonly string[]; readonly reason: string }
  /** `text` follows the name, and starts at `offset` in what was parsed. */
  | { readonly kind: 'input' | 'assume' | 'assert'; readonly text: string; readonly offset: number };

const QUANTITY = /^(\d+(?:_\d+)*(?:\.(?:\d+(?:_\d+)*)?)?|\.\d+)(e[-+]?\d+)?\s*([a-z]*)$/i;
const DAY = 86_400;
const SECONDS_IN: readonly (readonly [RegExp, number])[] = [
  [/^ms$/, 0.001],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, DAY],
  [/^(w|weeks?)$/, 7 * DAY],
  [/^(y|years?)$/, 365.25 * DAY],
];
const HERTZ_IN = new Map([
  ['', 1],
  ['Hz', 1],
  ['hz', 1],
  ['kHz', 1e3],
  ['khz', 1e3],
  ['MHz', 1e6],
]);

function parseQuantity(text: string): { amount: number; unit: string } | null {
  const match = QUANTITY.exec(text.trim());
  if (!match) return null;
  const amount = Number(match[1].replaceAll('_', '') + (match[2] ?? ''));
  return Number.isFinite(amount) ? { amount, unit: match[3] } : null;
}

/** Reads a whole number of ticks, or a time such as `10h` or `30 days`. */
export function parseClockLimit(text: string): ClockLimit | null {
  const quantity = parseQuantity(text);
  if (!quantity) return null;
  const { amount, unit } = quantity;
  if (unit === '' || unit === 'ticks') return Number.isInteger(amount) ? { ticks: amount } : null;
  const seconds = amount * (SECONDS_IN.find(([spelling]) => spelling.test(unit))?.[1] ?? NaN);
  return Number.isFinite(seconds) ? { seconds } : null;
}

function parseTickRate(text: string): number | null {
  const quantity = parseQuantity(text);
  const hertz = quantity ? quantity.amount * (HERTZ_IN.get(quantity.unit) ?? NaN) : NaN;
  return hertz > 0 && Number.isFinite(hertz) ? hertz : null;
}

/** Keeps a message short whatever was written. */
const MAX_QUOTED_LENGTH = 60;

export function quoted(text: string): string {
  return `\`${text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text}\``;
}

function mistake(message: string): Mistake {
  return { kind: 'mistake', message };
}

/** A mistake that ends with the directive's valid form. */
export function malformed(name: DirectiveName, fault: string): Mistake {
  return mistake(`${fault} Write \`driftbound: ${DIRECTIVES.find((each) => each.name === name)?.form ?? name}\`.`);
}

function unknownChoice(what: string, word: string, choices: readonly string[], prefix = ''): Mistake {
  const fault =
    word === ''
      ? `The ${what} is missing.`
      : `Unknown ${what} ${quoted(word)}. Did you mean \`${prefix}${nearest(word, choices)}\`?`;
  return mistake(`${fault} The choices are ${choices.join(', ')}.`);
}

/** Reads the value of a setting, wherever it is written. */
export function parseSetting(name: SettingName, value: string): Setting | Mistake {
  const text = value.trim();
  const found = text === '' ? '' : `, not ${quoted(text)}`;
  switch (name) {
    case 'max-clock': {
      const limit = parseClockLimit(text);
      if (limit) return { kind: name, limit };
      return mistake(
        `\`max-clock\` takes a whole number of ticks or a time (ms, s, min, h, d, w, y)${found}. Examples: \`max-clock 3_600_000\`, \`max-clock 10h\`.`,
      );
    }
    case 'tick-rate': {
      const hertz = parseTickRate(text);
      if (hertz !== null) return { kind: name, hertz };
      return mistake(`\`tick-rate\` takes a positive number of ticks a second${found}. Example: \`tick-rate 100\`.`);
    }
    case 'rounding': {
      const rounding = ROUNDINGS.find((each) => each === text);
      return rounding ? { kind: name, rounding } : unknownChoice(name, text, ROUNDINGS, 'rounding ');
    }
    case 'target': {
      const target = TARGET_NAMES.find((each) => each === text);
      return target ? { kind: name, name: target } : unknownChoice(name, text, TARGET_NAMES, 'target ');
    }
  }
}

/** Null when all are kinds of alarm or note, and there is at least one. */
export function checkFindingKinds(kinds: readonly string[]): Mistake | null {
  if (kinds.length === 0) return malformed('ignore', '`ignore` needs the kind of alarm or note to hide.');
  const unknown = kinds.find((kind) => !FINDING_KINDS.includes(kind));
  return unknown === undefined ? null : unknownChoice('kind', unknown, FINDING_KINDS);
}

function parseIgnore(text: string): ParsedDirective {
  const dashes = /--|[–—]/.exec(text);
  const kinds = withoutRemark(text.slice(0, dashes?.index))
    .split(/[\s,]+/)
    .filter((kind) => kind !== '');
  const reason = dashes ? text.slice(dashes.index + dashes[0].length).trim() : '';
  const fault = checkFindingKinds(kinds);
  if (!fault) return { kind: 'ignore', kinds, reason };
  const reasonLacksDashes = !dashes && FINDING_KINDS.includes(kinds[0]) && !/[,]/.test(text);
  return reasonLacksDashes ? malformed('ignore', 'The reason must follow `--`.') : fault;
}

/** Any directive may end in a remark, after `//` or ` -- `. */
function withoutRemark(text: string): string {
  const remark = text.search(/\/\/|(^|\s)--(\s|$)/);
  return (remark < 0 ? text : text.slice(0, remark)).trimEnd();
}

const NAMES = DIRECTIVES.map((each) => each.name);
const PREFIX = /^([a-z-]+)[ \t]*(:?)\s*([\w-]*)/i;

/**
 * Whether a comment that starts with `text` is meant as a directive. A slip in the word `driftbound` or its colon
 * counts when a directive's name follows, so that it is reported and prose is left alone.
 */
export function looksLikeDirective(text: string): boolean {
  const [, word = '', colon, name] = PREFIX.exec(text) ?? [];
  if (word === 'driftbound' && colon) return true;
  if (spellingDistance(word, 'driftbound') > 2) return false;
  return NAMES.some((each) => (colon ? spellingDistance(name, each) <= 1 : name === each));
}

/** `text` starts at the word `driftbound`. */
export function parseDirective(text: string): ParsedDirective {
  const [prefix = '', word, colon, written = ''] = PREFIX.exec(text) ?? [];
  const name = NAMES.find((each) => each === written);
  if (written === '')
    return mistake(`A directive's name must follow \`driftbound:\`. The choices are ${NAMES.join(', ')}.`);
  if (!name) return malformed(nearest(written, NAMES), `Unknown directive ${quoted(written)}.`);
  if (word !== 'driftbound' || !colon) return malformed(name, 'A directive starts with `driftbound:`.');
  const rest = text.slice(prefix.length);
  const argument = withoutRemark(rest);
  switch (name) {
    case 'ignore':
      return parseIgnore(rest);
    case 'tick':
      if (argument === '') return { kind: name };
      return malformed(/\d/.test(argument) ? 'tick-rate' : name, 'Nothing may follow `tick`.');
    case 'input':
    case 'assume':
    case 'assert':
      if (argument === '') return malformed(name, `\`${name}\` is incomplete.`);
      return { kind: name, text: argument, offset: prefix.length };
    default:
      return parseSetting(name, argument);
  }
}
