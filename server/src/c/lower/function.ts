/** Parses and lowers the body of one function. */
import type { Body } from '../../ir/code';
import { quoted } from '../../ir/directives';
import { Fault, type Range } from '../fault';
import { MAX_FUNCTION_TOKENS } from '../limits';
import { integer } from '../meaning/conversions';
import type { Statement } from '../meaning/tree';
import { extentAssignment } from '../meaning/variable-arrays';
import { assignmentExpression } from '../parse/expressions';
import type { FunctionHead } from '../parse/external';
import type { FunctionContext, Parser } from '../parse/parser';
import { block } from '../parse/statements';
import { countInWords } from '../preprocess/limits';
import type { TypeSystem } from '../types/type-system';
import { type CType, UNKNOWN, unqualified, VOID } from '../types/types';
import { Graph } from './graph';
import type { SiteTable } from './sites';
import { BodyLowering, type Formal } from './statements';

function passedWithoutPrototype(types: TypeSystem, type: CType): CType {
  if (type.kind === 'int') return types.promoted(type);
  return type.kind === 'float' && type.basic === 'float' ? types.double : type;
}

function formalsOf(parser: Parser, { symbol: { type: signature }, parameters }: FunctionHead): Formal[] {
  return parameters.map(({ name, type: written, offset, array }, index) => {
    const token = parser.findings.start + offset;
    const sized = parser.types.isComplete(written) && written.kind !== 'void';
    if (!sized)
      parser.complainUnlessIncomplete({ first: token, last: token }, `The size of ${quoted(name)} is not known.`);
    const type = sized ? written : UNKNOWN;
    const passed = signature.parameters?.at(index) ?? passedWithoutPrototype(parser.types, type);
    const to = type.kind === 'pointer' ? (array ?? type.to) : VOID;
    return {
      symbol: { kind: 'local', name, type, token, constant: null },
      passed: passed.kind === type.kind && (type.kind === 'int' || type.kind === 'float') ? passed : type,
      pointee: to.kind === 'void' || to.kind === 'function' ? undefined : to,
    };
  });
}

/** Evaluates the variable lengths in the parameters' types. */
function entryStatements(parser: Parser, { parameters }: FunctionHead): Statement[] {
  const { index } = parser;
  const statements = parameters
    .flatMap(({ extents }) => extents)
    .map(({ symbol, offset }): Statement => {
      const token = parser.findings.start + offset;
      parser.seek(token);
      const length = assignmentExpression(parser);
      return { kind: 'expression', at: length.at, value: extentAssignment(parser.types, { symbol, length, token }) };
    });
  parser.seek(index);
  return statements;
}

function readBody(
  parser: Parser,
  head: FunctionHead,
  context: FunctionContext,
  formals: readonly Formal[],
): Statement[] {
  const { scope } = parser;
  if (!context.closed) parser.complain(parser.here, `This \`{\` of ${quoted(context.name)} is never closed.`);
  scope.enter();
  for (const { symbol } of formals) scope.bind(symbol.name, symbol);
  const body = [...entryStatements(parser, head), ...block(parser)];
  if (!parser.atEnd) throw parser.expected('the end of the function');
  scope.leaveTo(0);
  for (const { label, at } of context.jumps) {
    if (!label.defined) parser.complain(at, `The label ${quoted(label.name)} is not defined.`);
  }
  if (context.name === 'main' && context.returns.kind === 'int') {
    body.push({ kind: 'return', at: parser.here, value: integer(0n, context.returns, parser.here), written: false });
  }
  return body;
}

/** `braces` are the body's tokens. A body that cannot be read at all is one opaque statement. */
export function compileBody(
  parser: Parser,
  head: FunctionHead,
  braces: Range,
  closed: boolean,
): { body: Body; sites: SiteTable } {
  const { name, key, type } = head.symbol;
  const returns = unqualified(type.returns);
  const formals = formalsOf(parser, head);
  const lower = (body: readonly Statement[]) =>
    new BodyLowering(parser, new Graph(parser.findings.start)).lower(formals, returns, body);
  parser.seek(braces.first, braces.last + 1);
  parser.findings.owner = key;
  parser.extents.length = 0;
  parser.enclosing = { name, returns, closed, labels: new Map(), jumps: [], loops: 0, selection: null };
  try {
    if (braces.last - braces.first > MAX_FUNCTION_TOKENS) {
      throw new Fault(
        parser.here,
        `${quoted(name)} has more than ${countInWords(MAX_FUNCTION_TOKENS)} tokens.`,
        'limit',
      );
    }
    return lower(readBody(parser, head, parser.enclosing, formals));
  } catch (error) {
    parser.abandon(error, { first: braces.first, last: braces.first });
    return lower([{ kind: 'expression', at: braces, value: { kind: 'opaque', type: VOID, at: braces } }]);
  } finally {
    parser.enclosing = null;
  }
}
