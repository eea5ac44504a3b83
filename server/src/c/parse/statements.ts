/** Statements (C11 6.8). One that cannot be read is reported, what it might write becomes unknown, and the next is read as usual. */
import { quoted } from '../../ir/directives';
import { Fault, type Range, unsupported } from '../fault';
import { converted, decayed, promoted, sequence, truth, unknown } from '../meaning/conversions';
import { wrapped } from '../meaning/integers';
import type { Arm, Cases, Label, Node, Statement } from '../meaning/tree';
import { extentAssignment } from '../meaning/variable-arrays';
import { unqualified, VOID } from '../types/types';
import { assemblyStatement, startsAssembly } from './assembly';
import { declare, nextDeclarator, staticAssertion } from './declarations';
import { directiveStatement } from './dialects';
import { expression, optionalConstant } from './expressions';
import { KEYWORDS } from './keywords';
import type { FunctionContext, Parser } from './parser';
import { skipStatement } from './recovery';
import { specifiers, startsSpecifiers } from './specifiers';
import { unreadEffects } from './unread-effects';

function contextOf(parser: Parser): FunctionContext {
  if (!parser.enclosing) throw new Fault(parser.here, 'A statement must be within a function.');
  return parser.enclosing;
}

export function labelNamed(parser: Parser, name: string): Label {
  const { labels } = contextOf(parser);
  const label = labels.get(name) ?? { name, defined: false };
  labels.set(name, label);
  return label;
}

export function jumpTo(parser: Parser, first: number): Statement {
  const label = labelNamed(parser, parser.identifier('a label'));
  const at = parser.since(first);
  contextOf(parser).jumps.push({ label, at });
  return { kind: 'goto', at, label };
}

/** Runs `statement` or not, by a choice that the analysis cannot predict. */
export function perhaps(parser: Parser, body: Statement): Statement {
  const { at } = body;
  return { kind: 'if', at, arms: [{ at, condition: unknown('', parser.types.int, at), body }], otherwise: null };
}

/** block: `{` { declaration | statement } `}` */
export function block(parser: Parser): Statement[] {
  const { scope } = parser;
  const { depth } = scope;
  const { labels } = contextOf(parser);
  const body: Statement[] = [];
  const hidden: [string, Label | undefined][] = [];
  parser.expect('{');
  scope.enter();
  while (parser.accept('__label__')) {
    do {
      const name = parser.identifier();
      hidden.push([name, labels.get(name)]);
      labels.delete(name);
    } while (parser.accept(','));
    parser.expect(';');
  }
  while (!parser.is('}') && !parser.atEnd) item(parser, body);
  for (const [name, label] of hidden) {
    if (label) labels.set(name, label);
    else labels.delete(name);
  }
  scope.leaveTo(depth);
  if (!parser.atEnd || contextOf(parser).closed) parser.expect('}');
  return body;
}

/** `(` block `)`, whose value is that of its last statement. */
export function statementExpression(parser: Parser): Node {
  const first = parser.index;
  parser.take();
  parser.descend();
  const body = block(parser);
  parser.ascend();
  parser.expect(')');
  const last = body.at(-1);
  const result = last?.kind === 'expression' ? decayed(parser.types, last.value) : null;
  const type = result ? unqualified(result.type) : VOID;
  return { kind: 'statements', type, at: parser.since(first), body: result ? body.slice(0, -1) : body, result };
}

/** Reads a label, a directive, a declaration or a statement. Returns false for the first two, which are no statement. */
function item(parser: Parser, into: Statement[]): boolean {
  const { index: first, nesting } = parser;
  const { depth } = parser.scope;
  const context = contextOf(parser);
  const { loops, selection } = context;
  try {
    parser.descend();
    const prefix = parser.token.kind === 'pragma' ? directiveStatement(parser) : label(parser);
    if (prefix) into.push(prefix);
    else if (!declaration(parser, into)) into.push(statement(parser));
    parser.ascend();
    return !prefix;
  } catch (error) {
    parser.recover(error, nesting, depth);
    Object.assign(context, { loops, selection });
    into.push(skipStatement(parser, first, error));
    return parser.tokens[first].kind !== 'pragma';
  }
}

/** The statement that another one governs, with the labels and directives before it. */
function governed(parser: Parser): Statement {
  const body: Statement[] = [];
  const at = parser.here;
  if (parser.is('}')) throw parser.expected('a statement');
  while (!parser.is('}') && !parser.atEnd && !item(parser, body));
  return body.length === 1 ? body[0] : { kind: 'block', at, body };
}

/** name `:` | `case` constant [ `...` constant ] `:` | `default` `:` */
function label(parser: Parser): Statement | null {
  const { text, index: first } = parser;
  const isCase = text === 'case' || text === 'default';
  if (!isCase && (parser.peek().text !== ':' || parser.token.kind !== 'identifier')) return null;
  parser.take();
  const low = text === 'case' ? optionalConstant(parser) : null;
  const high = text === 'case' && parser.accept('...') ? optionalConstant(parser) : low;
  parser.expect(':');
  const at = parser.since(first);
  const target = isCase ? { name: '', defined: false } : labelNamed(parser, text);
  if (target.defined) throw new Fault(at, `The label ${quoted(text)} is already defined.`);
  target.defined = true;
  if (isCase)
    addCase(parser, target, text === 'default' ? text : low === null || high === null ? null : [low, high], at);
  return { kind: 'label', at, label: target };
}

function addCase(parser: Parser, label: Label, range: [bigint, bigint] | 'default' | null, at: Range): void {
  const { selection } = contextOf(parser);
  if (!selection) throw new Fault(at, 'This label is not within a `switch`.');
  const { cases, type, values } = selection;
  if (range === 'default') {
    if (cases.otherwise) parser.complain(at, 'This `switch` already has a `default`.');
    cases.otherwise ??= label;
  } else if (range === null) {
    cases.unknown.push(label);
  } else {
    const [low, high] = range.map((value) => wrapped(value, type));
    if (values.has(low)) parser.complain(at, `This \`switch\` already has a case for ${low}.`);
    values.add(low);
    cases.list.push({ low, high, label });
  }
}

/** declaration: specifiers [ declarator [ `=` initialiser ] { `,` … } ] `;` */
function declaration(parser: Parser, into: Statement[]): boolean {
  if (staticAssertion(parser)) return true;
  if (parser.is('__critical') && parser.peek().text === '{') parser.take();
  if (startsAssembly(parser) || !startsSpecifiers(parser, false)) return false;
  const pending = parser.extents.length;
  const common = specifiers(parser, false);
  if (parser.accept(';')) return true;
  do {
    const declared = nextDeclarator(parser, common);
    if (declared.type.kind === 'function' && parser.is('{')) throw unsupported(parser.here, 'A nested function');
    for (const extent of parser.extents.splice(pending)) {
      into.push({ kind: 'expression', at: extent.length.at, value: extentAssignment(parser.types, extent) });
    }
    declare(parser, declared, into);
  } while (parser.accept(','));
  parser.expect(';');
  return true;
}

/** `(` expression `)`. A fault within it leaves the statement whole, with an unknown value. */
function controlling(parser: Parser, convert: (node: Node) => Node): Node {
  const { index: open, nesting } = parser;
  const { depth } = parser.scope;
  parser.expect('(');
  try {
    const node = convert(expression(parser));
    parser.expect(')');
    return node;
  } catch (error) {
    const stopped = parser.index;
    parser.seek(open);
    parser.skipGroup();
    if (parser.tokens[parser.index - 1].text !== ')') {
      parser.seek(stopped);
      if (!parser.is('{')) throw error;
    }
    parser.recover(error, nesting, depth);
    const at = parser.since(open);
    return sequence(unreadEffects(parser, at), unknown('', parser.types.int, at));
  }
}

function condition(parser: Parser): Node {
  return controlling(parser, (node) => truth(parser.types, node));
}

/** Directives between a branch and its `else` belong to the end of the branch. */
function withDirectivesBeforeElse(parser: Parser, body: Statement): Statement {
  let index = parser.index;
  while (index < parser.limit && parser.tokens[index].kind === 'pragma') index = parser.afterBrackets(index + 1);
  if (index === parser.index || parser.peek(index - parser.index).text !== 'else') return body;
  const statements = [body];
  while (parser.index < index) item(parser, statements);
  return { kind: 'block', at: body.at, body: statements };
}

/** `if` `(` expression `)` statement [ `else` statement ] */
function ifStatement(parser: Parser): Statement {
  const arms: Arm[] = [];
  for (;;) {
    const first = parser.index;
    parser.take();
    const test = condition(parser);
    arms.push({ condition: test, at: parser.since(first), body: withDirectivesBeforeElse(parser, governed(parser)) });
    const continues = parser.accept('else');
    if (!continues || !parser.is('if')) {
      return { kind: 'if', at: arms[0].at, arms, otherwise: continues ? governed(parser) : null };
    }
  }
}

function loopBody(parser: Parser): Statement {
  const context = contextOf(parser);
  context.loops++;
  const body = governed(parser);
  context.loops--;
  return body;
}

/** `for` `(` ( declaration | [ expression ] `;` ) [ expression ] `;` [ expression ] `)` statement */
function forStatement(parser: Parser): Statement {
  const { scope, index: first } = parser;
  const { depth } = scope;
  const body: Statement[] = [];
  parser.take();
  parser.expect('(');
  scope.enter();
  if (!declaration(parser, body)) body.push(expressionStatement(parser));
  const test = parser.is(';') ? null : truth(parser.types, expression(parser));
  parser.expect(';');
  const step = parser.is(')') ? null : expression(parser);
  parser.expect(')');
  const at = parser.since(first);
  body.push({ kind: 'loop', at, testsFirst: true, condition: test, step, body: loopBody(parser) });
  scope.leaveTo(depth);
  return { kind: 'block', at, body };
}

/** `switch` `(` expression `)` statement */
function switchStatement(parser: Parser): Statement {
  const { types, index: first } = parser;
  const context = contextOf(parser);
  parser.take();
  const value = controlling(parser, (node) => {
    if (node.type.kind === 'unknown') return converted(types, node, types.int);
    if (node.type.kind !== 'int') throw new Fault(node.at, 'A `switch` needs an integer.');
    return promoted(types, node);
  });
  const at = parser.since(first);
  const cases: Cases = { list: [], unknown: [], otherwise: null };
  const outer = context.selection;
  context.selection = { cases, type: (value.type.kind === 'int' ? value.type : types.int).ir, values: new Set() };
  const body = governed(parser);
  context.selection = outer;
  return { kind: 'switch', at, value, cases, body };
}

function returnStatement(parser: Parser): Statement {
  const first = parser.index;
  parser.take();
  const value = parser.is(';') ? null : converted(parser.types, expression(parser), contextOf(parser).returns);
  parser.expect(';');
  return { kind: 'return', at: parser.since(first), value, written: true };
}

function expressionStatement(parser: Parser): Statement {
  const first = parser.index;
  if (parser.accept(';')) return { kind: 'block', at: parser.since(first), body: [] };
  const value = expression(parser);
  parser.expect(';');
  return { kind: 'expression', at: parser.since(first), value };
}

/** With its header missing, `ATOMIC_BLOCK(…) { … }` is taken to run its block once. */
function isUnknownBlockMacro(parser: Parser): boolean {
  const { kind, text } = parser.token;
  if (!parser.unit.incomplete || kind !== 'identifier' || KEYWORDS.has(text) || parser.scope.find(text)) return false;
  const after = parser.peek().text === '(' ? parser.afterBrackets(parser.index + 1) : parser.index + 1;
  if (parser.peek(after - parser.index).text !== '{') return false;
  parser.seek(after);
  return true;
}

function statement(parser: Parser): Statement {
  const { text, index: first } = parser;
  switch (text) {
    case '{':
      return { kind: 'block', at: parser.here, body: block(parser) };
    case 'if':
      return ifStatement(parser);
    case 'for':
      return forStatement(parser);
    case 'switch':
      return switchStatement(parser);
    case 'return':
      return returnStatement(parser);
    case 'while': {
      parser.take();
      const test = condition(parser);
      return {
        kind: 'loop',
        at: parser.since(first),
        testsFirst: true,
        condition: test,
        step: null,
        body: loopBody(parser),
      };
    }
    case 'do': {
      parser.take();
      const at = parser.since(first);
      const body = loopBody(parser);
      parser.expect('while');
      const test = condition(parser);
      parser.expect(';');
      return { kind: 'loop', at, testsFirst: false, condition: test, step: null, body };
    }
    case 'goto': {
      parser.take();
      if (parser.is('*')) throw unsupported(parser.since(first), 'A computed `goto`');
      const jump = jumpTo(parser, first);
      parser.expect(';');
      return jump;
    }
    case 'break':
    case 'continue': {
      const { loops, selection } = contextOf(parser);
      if (loops === 0 && (text === 'continue' || !selection))
        throw new Fault(parser.here, `\`${text}\` is not within a loop.`);
      parser.take();
      parser.expect(';');
      return { kind: text, at: parser.since(first) };
    }
    default:
      if (startsAssembly(parser)) return assemblyStatement(parser);
      return isUnknownBlockMacro(parser) ? statement(parser) : expressionStatement(parser);
  }
}
