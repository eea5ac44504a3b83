/** Evaluates expressions to terms, and places to addresses. A check that may fail narrows the state to the runs that pass it. */
import type { Expression, Place } from '../../ir/code';
import { NO_SITE } from '../../ir/source';
import type { PointerType, ScalarType } from '../../ir/types';
import { floatConstant, hasNumbers, integerRange, isConstant, makeValue } from '../../numeric/value';
import { ABSOLUTE, OFFSET_TYPE, OUTSIDE, pointerTo } from '../../terms/pointers';
import { sameType } from '../../terms/builder';
import { valueOf } from '../../terms/ranges';
import type { Operation, Term } from '../../terms/term';
import { checkIndex } from '../findings/memory-checks';
import { observe } from '../findings/observations';
import { operate } from '../findings/operation-checks';
import { read } from '../memory/access';
import { functionBase, type MemoryObject } from '../memory/objects';
import { reachOf, type Address } from '../memory/reach';
import { RunEnds, type State } from '../memory/state';
import type { Frame } from './frame';

const DATA_POINTER: PointerType = { kind: 'pointer', bits: 32, name: 'pointer' };

export function evaluate(frame: Frame, state: State, expression: Expression): Term {
  frame.steps++;
  const term = compute(frame, state, expression);
  if (frame.observed !== null) observe(frame, state, expression.site, term, expression.type);
  return term;
}

function compute(frame: Frame, state: State, expression: Expression): Term {
  const { type, site } = expression;
  const applied = (operation: Operation, first: Expression, second?: Expression): Term => {
    const operands = [evaluate(frame, state, first)];
    if (second !== undefined) operands.push(evaluate(frame, state, second));
    return operate(frame, state, operation, type, operands, site);
  };
  switch (expression.kind) {
    case 'integer':
      return frame.builder.opaque(type, integerRange(expression.value, expression.value));
    case 'float':
      return frame.builder.opaque(type, floatConstant(expression.value));
    case 'choice':
      return frame.input(type, makeValue(expression.low, expression.high));
    case 'unknown':
      return frame.unbounded(type, { name: expression.name, source: 'other', location: frame.at(site) }, OUTSIDE);
    case 'load': {
      const { place, volatile } = expression;
      const plain = place.kind === 'local' && volatile === undefined ? frame.activation.locals[place.index] : null;
      if (plain?.only && plain.exposure === 0 && sameType(plain.only.type, type))
        return frame.cells.load(state, plain.only);
      return read(frame, state, reachOf(frame, state, addressOf(frame, state, place), type.bits, false), type, {
        site,
        volatile,
      });
    }
    case 'address':
      return pointerFor(frame, state, addressOf(frame, state, expression.place, true), type);
    case 'function':
      return frame.builder.opaque(type, pointerTo(functionBase(expression.key)));
    case 'negate':
    case 'complement':
    case 'convert':
      return applied({ kind: expression.kind }, expression.operand);
    case 'classify':
      return applied({ kind: 'classify', test: expression.test }, expression.operand);
    case 'arithmetic': {
      const { operator, left, right } = expression;
      const sum = type.kind === 'float' && type.format !== 'real' && (operator === '+' || operator === '-');
      const fused = sum ? Number(isProduct(left)) + 2 * Number(isProduct(right)) : 0;
      return applied({ kind: 'arithmetic', operator, fused }, left, right);
    }
    case 'compare':
      return applied({ kind: 'compare', operator: expression.operator }, expression.left, expression.right);
    case 'advance':
      return applied({ kind: 'advance', scale: expression.scale }, expression.pointer, expression.index);
    case 'distance':
      return applied({ kind: 'distance', scale: expression.scale }, expression.left, expression.right);
  }
}

function isProduct(expression: Expression): boolean {
  const plain = simplified(expression);
  const inner = plain.kind === 'negate' ? simplified(plain.operand) : plain;
  return inner.kind === 'arithmetic' && inner.operator === '*';
}

/** A compiler sees through a cast that changes nothing and a double negation, and may fuse across them. */
function simplified(expression: Expression): Expression {
  if (expression.type.kind !== 'float') return expression;
  if (expression.kind === 'convert')
    return sameType(expression.type, expression.operand.type) ? simplified(expression.operand) : expression;
  const inner = expression.kind === 'negate' ? simplified(expression.operand) : expression;
  return expression.kind === 'negate' && inner.kind === 'negate' ? simplified(inner.operand) : expression;
}

/** With `onlyAddress`, an index may be one past the end. */
export function addressOf(frame: Frame, state: State, place: Place, onlyAddress = false): Address {
  switch (place.kind) {
    case 'local':
      return { object: frame.activation.locals[place.index], pointer: null, bits: 0, site: NO_SITE };
    case 'global': {
      const object = frame.object(place.key);
      if (object === null) throw new Error(`no global has the key ${place.key}`);
      return { object, pointer: null, bits: 0, site: NO_SITE };
    }
    case 'deref':
      return { object: null, pointer: evaluate(frame, state, place.pointer), bits: 0, site: place.site };
    case 'field': {
      const base = addressOf(frame, state, place.base, onlyAddress && place.offset === 0);
      return { ...base, bits: base.bits + place.offset };
    }
    case 'element': {
      const base = addressOf(frame, state, place.base);
      const index = evaluate(frame, state, place.index);
      if (place.length !== null) checkIndex(frame, state, index, place.length - Number(!onlyAddress), place.site);
      const site = base.site === NO_SITE || place.length === null ? place.site : base.site;
      const value = valueOf(index, state.path);
      if (!hasNumbers(value)) throw new RunEnds();
      if (isConstant(value)) return { ...base, bits: base.bits + value.lo * place.elementBits, site };
      const from = base.pointer ?? startOf(frame, base.object as MemoryObject);
      const pointer = operate(
        frame,
        state,
        { kind: 'advance', scale: place.elementBits / 8 },
        from.type,
        [from, index],
        NO_SITE,
      );
      return { object: null, pointer, bits: base.bits, site };
    }
  }
}

function startOf(frame: Frame, object: MemoryObject): Term {
  let term = frame.literals.get(object);
  if (term === undefined)
    frame.literals.set(object, (term = frame.builder.opaque(DATA_POINTER, pointerTo(object.base))));
  return term;
}

function pointerFor(frame: Frame, state: State, { object, pointer, bits }: Address, type: ScalarType): Term {
  const bytes = Math.floor(bits / 8);
  if (pointer === null) return frame.builder.opaque(type, pointerTo((object as MemoryObject).base, bytes));
  // `&((T *)0)->member` is the old spelling of `offsetof`.
  if (bytes !== 0 && !hasNumbers(pointer.value)) return frame.builder.opaque(type, pointerTo(ABSOLUTE, bytes));
  const offset = frame.builder.opaque(OFFSET_TYPE, integerRange(bytes, bytes));
  return operate(frame, state, { kind: 'advance', scale: 1 }, type, [pointer, offset], NO_SITE);
}
