/** Macro definitions. */
import { quoted } from '../../ir/directives';
import { type PpToken, type Report, SPACE_BEFORE } from './pp-token';

export interface Macro {
  readonly name: string;
  /** Null for an object-like macro. */
  readonly parameterCount: number | null;
  /** The last parameter takes all remaining arguments. */
  readonly variadic: boolean;
  readonly body: readonly PpToken[];
  /** For each token of the body, the parameter that it names, or -1. */
  readonly parameterAt: readonly number[];
  /** For `__LINE__` and its like: the one token that the use gives. */
  readonly compute?: (use: PpToken) => PpToken;
}

interface Parameters {
  readonly indexOf: ReadonlyMap<string, number>;
  readonly variadic: boolean;
  /** The index of the first token of the body. */
  readonly end: number;
}

/** parameters: `(` [ name { `,` name } [ `...` | `,` `...` ] | `...` ] `)` */
function parseParameters(line: readonly PpToken[], report: Report): Parameters | null {
  const indexOf = new Map<string, number>();
  if (line.at(2)?.text === ')') return { indexOf, variadic: false, end: 3 };
  for (let index = 2; index < line.length; index += 2) {
    const token = line[index];
    const name = token.text === '...' ? '__VA_ARGS__' : token.text;
    if ((token.kind !== 'identifier' && token.text !== '...') || indexOf.has(name)) break;
    indexOf.set(name, indexOf.size);
    if (token.text !== '...' && line.at(index + 1)?.text === '...') index++;
    const variadic = line[index].text === '...';
    const separator = line.at(index + 1)?.text;
    if (separator === ')') return { indexOf, variadic, end: index + 2 };
    if (separator !== ',' || variadic) break;
  }
  report(
    line[0],
    `The parameters of macro ${quoted(line[0].text)} must be distinct names, between commas and closed by \`)\`.`,
  );
  return null;
}

/** The index of the `)` that matches the `(` at `open`, or -1. */
export function closingParenthesis(tokens: readonly PpToken[], open: number): number {
  if (tokens.at(open)?.text !== '(') return -1;
  for (let index = open, depth = 0; index < tokens.length; index++) {
    if (tokens[index].text === '(') depth++;
    else if (tokens[index].text === ')' && --depth === 0) return index;
  }
  return -1;
}

export function isOptionalGroup(macro: Macro, index: number): boolean {
  return macro.variadic && macro.body.at(index)?.text === '__VA_OPT__';
}

function faultOf(macro: Macro): string | null {
  const { body } = macro;
  if (body.at(0)?.text === '##' || body.at(-1)?.text === '##') return '`##` needs a token on each side';
  let groupEnd = -1;
  for (let index = 0; macro.parameterCount !== null && index < body.length; index++) {
    if (body[index].text === '#' && !(macro.parameterAt[index + 1] >= 0) && !isOptionalGroup(macro, index + 1)) {
      return '`#` must be followed by a parameter';
    }
    if (!isOptionalGroup(macro, index)) continue;
    if (index < groupEnd) return '`__VA_OPT__` cannot be nested';
    groupEnd = closingParenthesis(body, index + 1);
    if (groupEnd < 0) return '`__VA_OPT__` needs its text in parentheses';
  }
  return null;
}

/** `line` is what follows `#define`, and starts with an identifier. */
export function parseMacro(line: readonly PpToken[], report: Report): Macro | null {
  const functionLike = line.at(1)?.text === '(' && !(line[1].flags & SPACE_BEFORE);
  const parameters = functionLike ? parseParameters(line, report) : undefined;
  if (parameters === null) return null;
  const body = line.slice(parameters?.end ?? 1);
  const macro: Macro = {
    name: line[0].text,
    parameterCount: parameters?.indexOf.size ?? null,
    variadic: parameters?.variadic ?? false,
    body,
    parameterAt: body.map((token) => parameters?.indexOf.get(token.text) ?? -1),
  };
  const fault = faultOf(macro);
  if (fault) report(line[0], `In macro ${quoted(macro.name)}, ${fault}.`);
  return fault ? null : macro;
}

export function computedMacro(name: string, compute: (use: PpToken) => PpToken): Macro {
  return { name, parameterCount: null, variadic: false, body: [], parameterAt: [], compute };
}
