/**
 * A declaration at file scope, or a function's body, as it was once read. An item holds no position, so it serves
 * wherever the same tokens are met with the same meaning of the names that they use.
 */
import type { Body } from '../../ir/code';
import type { Complaint } from '../fault';
import type { SiteTable } from '../lower/sites';
import type { Footprint } from '../meaning/scope';
import type { Anchor } from '../meaning/symbols';
import type { FunctionHead } from '../parse/external';
import type { Parser, Use } from '../parse/parser';
import type { Token } from '../tokens';

export interface Item {
  /** Only their texts count, and their macros, with which the names of inputs are spelled. */
  readonly tokens: readonly Token[];
  readonly footprint: Footprint;
  /** Tokens in these count from the start of the declaration. */
  readonly complaints: readonly Complaint[];
  readonly uses: readonly Use[];
  readonly anchors: readonly Anchor[];
  readonly head: FunctionHead | null;
  readonly ownedByUnit: boolean;
  readonly reusable: boolean;
  /** For the head of a definition, the body that last followed it. */
  lowered: LoweredBody | null;
}

export interface LoweredBody {
  readonly item: Item;
  readonly body: Body;
  readonly sites: SiteTable;
}

const NONE: readonly never[] = [];

/** What the parser has found since its findings were renewed, in tokens [first, end). */
export function itemOf(parser: Parser, first: number, end: number, head: FunctionHead | null): Item {
  const { start, complaints, uses, anchors, ownedByUnit, recovered } = parser.findings;

  const relative = ({ at, code, message }: Complaint) => ({
    at: { first: at.first - start, last: at.last - start },
    code,
    message,
  });
  return {
    tokens: parser.tokens.slice(first, end),
    footprint: parser.scope.takeFootprint(),
    complaints: complaints.length === 0 ? NONE : complaints.map(relative),
    uses: uses
      ? [...uses.values()].map(({ symbol, token, called }) => ({ symbol, token: token - start, called }))
      : NONE,
    anchors: anchors.length === 0 ? NONE : anchors.slice(),
    head,
    ownedByUnit,
    reusable: !recovered,
    lowered: null,
  };
}

export function isWrittenAt({ tokens: own, reusable }: Item, tokens: readonly Token[], first: number): boolean {
  if (!reusable || first + own.length > tokens.length) return false;
  for (let index = 0; index < own.length; index++) {
    const token = tokens[first + index];
    if (token !== own[index] && (token.text !== own[index].text || token.macro !== own[index].macro)) return false;
  }
  return true;
}

/** Types and qualifiers come first in most declarations, so this many tokens are enough to reach the name. */
const LEADING_TOKENS = 8;

/** A hash of the first tokens of a declaration, up to its first `;` or `{`. */
export function leadOf(tokens: readonly Token[], first: number): number {
  let hash = 0;
  for (let index = 0; index < LEADING_TOKENS; index++) {
    const text = tokens.at(first + index)?.text ?? ';';
    if (text === ';' || text === '{') break;
    for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  }
  return hash >> 1;
}
