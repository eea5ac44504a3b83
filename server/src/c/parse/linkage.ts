/** Declares the names that have linkage, merging each with its earlier declarations (C11 6.2.2). */
import { quoted } from '../../ir/directives';
import { ALL_ZERO, type Anchor, type FunctionSymbol, type StaticObject } from '../meaning/symbols';
import { type CFunction, compatible } from '../types/types';
import type { Declared } from './declarations';
import type { Parser } from './parser';

const NEVER_RETURN = new Set(['abort', 'exit', '_Exit', '_exit', 'quick_exit']);

function keyOf(parser: Parser, { name, common }: Declared, earlier: FunctionSymbol | StaticObject | null): string {
  if (earlier && (!earlier.exported || common.storage !== 'static')) return earlier.key;
  if (common.storage !== 'static' || parser.scope.depth > 0) return name;
  parser.findings.ownedByUnit = true;
  return name + parser.unit.keySuffix;
}

function anchorOf(parser: Parser, { name, token }: Declared): Anchor | null {
  if (parser.scope.depth > 0) return null;
  const anchor = { slot: parser.scope.slots.ofName(name), offset: token - parser.findings.start };
  parser.findings.anchors.push(anchor);
  return anchor;
}

function conflict(parser: Parser, { name, token }: Declared, fault: string): void {
  parser.complainUnlessIncomplete({ first: token, last: token }, `${quoted(name)} ${fault}.`);
}

function checkAgainst(
  parser: Parser,
  declared: Declared,
  earlier: FunctionSymbol | StaticObject,
  twice: boolean,
): void {
  if (twice) conflict(parser, declared, 'is already defined');
  else if (!compatible(earlier.type, declared.type))
    conflict(parser, declared, 'was declared with another type before');
}

export function declareFunction(parser: Parser, declared: Declared, type: CFunction, defines: boolean): FunctionSymbol {
  const { name, attributes } = declared;
  const found = parser.scope.findInFile(name);
  const earlier = found?.kind === 'function' ? found : null;
  if (earlier) checkAgainst(parser, declared, earlier, defines && earlier.defined && !earlier.weak);
  const key = keyOf(parser, declared, earlier);
  const defined = defines || (earlier?.defined ?? false);
  const symbol: FunctionSymbol = {
    kind: 'function',
    name,
    key,
    exported: key === name,
    // Every unit may have its own copy of an inline definition.
    weak: attributes.weak || (defines && declared.common.inline) || (earlier?.weak ?? false),
    anchor: earlier && !defines ? earlier.anchor : anchorOf(parser, declared),
    type:
      earlier && (type.parameters === null ? earlier.type.parameters !== null : earlier.defined) ? earlier.type : type,
    defined,
    noReturn: attributes.noReturn || (earlier?.noReturn ?? false) || (!defined && NEVER_RETURN.has(name)),
    interrupt: attributes.interrupt || (earlier?.interrupt ?? false),
  };
  parser.scope.bind(name, symbol);
  return symbol;
}

const STATES = ['declared', 'tentative', 'defined'] as const;

export function declareObject(parser: Parser, declared: Declared, initialised: boolean): StaticObject {
  const { name, type, common, attributes } = declared;
  const found = parser.scope.findInFile(name);
  const earlier = found?.kind === 'object' ? found : null;
  if (earlier) checkAgainst(parser, declared, earlier, initialised && earlier.state === 'defined');
  if (attributes.alias) {
    const at = { first: declared.token, last: declared.token };
    parser.complain(at, 'An alias of an object cannot be analysed.', 'unsupported');
  }
  const key = keyOf(parser, declared, earlier);
  const state = initialised ? 'defined' : common.storage === 'extern' ? 'declared' : 'tentative';
  const kept = earlier && STATES.indexOf(earlier.state) >= STATES.indexOf(state) ? earlier : null;
  const symbol: StaticObject = {
    kind: 'object',
    name,
    key,
    exported: key === name,
    weak: attributes.weak || (earlier?.weak ?? false),
    anchor: kept ? kept.anchor : anchorOf(parser, declared),
    type: earlier && type.kind === 'array' && type.length === null ? earlier.type : type,
    place: { kind: 'global', key },
    state: kept?.state ?? state,
    initialisers: kept ? kept.initialisers : state === 'declared' ? null : ALL_ZERO,
    constant: kept?.constant ?? null,
  };
  parser.scope.bind(name, symbol);
  return symbol;
}
