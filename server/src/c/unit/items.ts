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
  readonly texts: readonly string[];
  /** The macro of each token, since names of inputs are spelled with them. Null if there is none. */
  readonly macros: readonly (string | undefined)[] | null;
  readonly footprint: Footprint;
  /** Tokens in these count from the start of the declaration. */
  readonly complaints: readonly Complaint[];
  readonly uses: readonly Use[];
  readonly anchors: readonly Anchor[];
  readonly head: FunctionHead | null;
  readonly ownedByUnit: boolean;
  readonly reusable: boolean;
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
  const tokens = parser.tokens.slice(first, end);
  const relative = ({ at, code, message }: Complaint) => ({
    at: { first: at.first - start, last: at.last - start },
    code,
    message,
  });
  return {
    texts: tokens.map((token) => token.text),
    macros: tokens.some((token) => token.macro !== undefined) ? tokens.map((token) => token.macro) : null,
    footprint: parser.scope.takeFootprint(),
    complaints: complaints.length === 0 ? NONE : complaints.map(relative),
    uses: uses
      ? [...uses.values()].map(({ symbol, token, called }) => ({ symbol, token: token - start, called }))
      : NONE,
    anchors: anchors.length === 0 ? NONE : anchors.slice(),
    head,
    ownedByUnit,
    reusable: !recovered,
  };
}

export function isWrittenAt({ texts, macros, reusable }: Item, tokens: readonly Token[], first: number): boolean {
  if (!reusable || first + texts.length > tokens.length) return false;
  for (let index = 0; index < texts.length; index++) {
    const token = tokens[first + index];
    if (token.text !== texts[index] || token.macro !== macros?.[index]) return false;
  }
  return true;
}

/** Types and qualifiers come first in most declarations, so this many tokens are enough to reach the name. */
const LEADING_TOKENS = 8;

/** A hash of the first tokens of a declaration, up to its first `;` or `{`. */
export function leadOf(textAt: (index: number) => string | undefined): number {
  let hash = 0;
  for (let index = 0; index < LEADING_TOKENS; index++) {
    const text = textAt(index) ?? ';';
    if (text === ';' || text === '{') break;
    for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  }
  return hash >> 1;
}
