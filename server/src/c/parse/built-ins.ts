/** GCC's built-in functions, and calls to functions that are not declared. */
import { quoted } from '../../ir/directives';
import { Fault, type Range } from '../fault';
import { call, dereference, member, subscript } from '../meaning/access';
import { evaluate, evaluateAddress } from '../meaning/constants';
import { converted, integer, sequence, unknown } from '../meaning/conversions';
import { assignment } from '../meaning/operators';
import { externalFunction, type FunctionSymbol } from '../meaning/symbols';
import type { Node } from '../meaning/tree';
import { LONG_RANK } from '../types/type-system';
import { compatible, type CType, UNKNOWN, unqualified, VOID } from '../types/types';
import { typeName } from './declarators';
import { dialectCall, fixedArguments, typeInName } from './dialects';
import { argumentList, assignmentExpression, expression, integerConstant } from './expressions';
import { numericBuiltIn } from './numeric-built-ins';
import type { Parser } from './parser';
import { spell } from './spelling';

const PREFIX = '__builtin_';

function returning(name: string, returns: CType): FunctionSymbol {
  return externalFunction(name, { kind: 'function', returns, parameters: null, variadic: false });
}

/** As in C89 it returns `int`, unless it is a library function, or a missing header may say otherwise. */
export function undeclaredFunction(parser: Parser, name: string, at: Range): FunctionSymbol {
  const { types, unit } = parser;
  const isBuiltIn = name.startsWith(PREFIX);
  const known = unit.libraryFunction(isBuiltIn ? name.slice(PREFIX.length) : name);
  if (known) return known;
  const nondeterministic = /^__VERIFIER_nondet_(\w+)$/.exec(name);
  if (nondeterministic) return returning(name, typeInName(types, nondeterministic[1]));
  if (/^__builtin_(alloca|(return|frame)_address)$/.test(name)) {
    return returning(name.slice(PREFIX.length), types.pointerTo(VOID));
  }
  if (isBuiltIn && !/^__builtin_(arm|avr|riscv)_/.test(name)) {
    parser.complain(at, `The built-in function ${quoted(name)} is not known.`, 'unsupported');
  }
  return returning(name, isBuiltIn || unit.incomplete ? UNKNOWN : types.int);
}

/** type-name `,` name { `.` name | `[` expression `]` } */
function offsetOf(parser: Parser, first: number): Node {
  const { types, here } = parser;
  let node = dereference(
    types,
    converted(types, integer(0n, types.int, here), types.pointerTo(typeName(parser))),
    here,
  );
  parser.expect(',');
  do {
    node = member(types, node, parser.identifier("a member's name"), parser.since(first));
    for (; parser.accept('['); parser.expect(']'))
      node = subscript(types, node, expression(parser), parser.since(first));
  } while (parser.accept('.'));
  const offset = evaluateAddress(types, node);
  if (typeof offset !== 'bigint') throw new Fault(parser.since(first), 'This offset is not a constant.');
  return integer(offset, types.size, { first, last: parser.index });
}

function twoTypes(parser: Parser, first: number): Node {
  const left = typeName(parser);
  parser.expect(',');
  return integer(BigInt(compatible(left, typeName(parser))), parser.types.int, { first, last: parser.index });
}

function choice(parser: Parser): Node {
  const chosen = integerConstant(parser) !== 0n;
  parser.expect(',');
  const ifTrue = assignmentExpression(parser);
  parser.expect(',');
  const ifFalse = assignmentExpression(parser);
  return chosen ? ifTrue : ifFalse;
}

function variableArgument(parser: Parser, first: number): Node {
  const list = assignmentExpression(parser);
  parser.expect(',');
  return unknown('va_arg()', unqualified(typeName(parser)), { first, last: parser.index }, [list]);
}

/** Those whose operands are not all values. */
const SPECIAL_FORMS: ReadonlyMap<string, (parser: Parser, first: number) => Node> = new Map([
  ['offsetof', offsetOf],
  ['types_compatible_p', twoTypes],
  ['choose_expr', choice],
  ['va_arg', variableArgument],
]);

function hintOrQuery(parser: Parser, name: string, first: number): Node | null {
  const { types } = parser;
  switch (name) {
    case 'expect':
    case 'expect_with_probability':
    case 'assume_aligned': {
      const [value] = argumentList(parser);
      if (!value) throw new Fault(parser.since(first), 'This needs an argument.');
      return converted(
        types,
        value,
        name === 'assume_aligned' ? types.pointerTo(VOID) : types.integer(LONG_RANK, true),
      );
    }
    case 'constant_p': {
      const [value] = fixedArguments(parser, 1, first);
      const known = value.kind !== 'variable' && evaluate(types, value) !== null;
      return integer(BigInt(known), types.int, parser.since(first));
    }
    case 'object_size': {
      const isLeast = evaluate(types, fixedArguments(parser, 2, first)[1]);
      const size = typeof isLeast === 'bigint' && isLeast & 2n ? 0n : -1n;
      return converted(types, integer(size, types.int, parser.since(first)), types.size);
    }
    case 'va_start':
    case 'va_copy': {
      const [list] = argumentList(parser);
      const at = parser.since(first);
      if (!list) throw new Fault(at, 'This needs an argument.');
      return converted(types, assignment(types, list, unknown('', list.type, at), at), VOID);
    }
    case 'va_end':
    case 'prefetch':
      return unknown('', VOID, parser.here, argumentList(parser));
    default:
      return null;
  }
}

/** An atomic operation is a call that may write through its pointers, and gives any value of the object's type. */
function atomic(parser: Parser, name: string, first: number): Node {
  const { types } = parser;
  const actuals = argumentList(parser);
  const at = parser.since(first);
  const object = actuals.at(0)?.type;
  if (/synchronize|fence/.test(name)) return unknown('', VOID, at, actuals);
  const tests = /bool|compare_exchange|lock_free|^__atomic_test_and_set/.test(name);
  const symbol = returning(name, !tests && object?.kind === 'pointer' ? unqualified(object.to) : types.bool);
  return call(types, { kind: 'function', type: symbol.type, at, symbol }, actuals, at);
}

/** The cursor is at the `(` after `name`. Null, with nothing read, for an ordinary call. */
export function builtInCall(parser: Parser, name: string, declared: FunctionSymbol | null): Node | null {
  const first = parser.index - 1;
  const directive = dialectCall(parser, name, declared?.defined ?? false);
  if (directive || declared?.defined) return directive;
  if (/^(_|sig|__builtin_)?setjmp$/.test(name)) {
    parser.skipBrackets();
    const at = parser.since(first);
    parser.complain(at, '`setjmp` and `longjmp` cannot be analysed.', 'unsupported');
    return sequence({ kind: 'opaque', type: VOID, at }, unknown(spell(parser.tokens, at), parser.types.int, at));
  }
  if (!declared && /^__(sync|atomic)_/.test(name)) return atomic(parser, name, first);
  if (!name.startsWith(PREFIX)) return null;
  const bare = name.slice(PREFIX.length);
  const special = SPECIAL_FORMS.get(bare);
  if (!special) return hintOrQuery(parser, bare, first) ?? numericBuiltIn(parser, bare, first);
  parser.take();
  parser.descend();
  const node = special(parser, first);
  parser.ascend();
  parser.expect(')');
  return node;
}
