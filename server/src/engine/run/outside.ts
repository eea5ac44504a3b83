/** The border with code that is not in view: calls to functions with no body, and calls from callers unknown. */
import type { Call } from '../../ir/code';
import { NO_SITE } from '../../ir/source';
import { isScalar, type Layout } from '../../ir/types';
import { joinValues, withBases, type Value } from '../../numeric/value';
import { ABSOLUTE, ANYWHERE, basesOf, OUTSIDE, pointerTo, vaguePointer } from '../../terms/pointers';
import { valueOf } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import { doubtPointer } from '../findings/memory-checks';
import { clobber, storeCell } from '../memory/access';
import { initialValue } from '../memory/initial-values';
import { ADDRESSED, EXTERNAL, functionAt, GLOBAL, nameOf, type MemoryObject } from '../memory/objects';
import { RunEnds, type State } from '../memory/state';
import type { Routine } from '../program/routine';
import { withoutConversions } from '../program/walk';
import { isScalarActual, type Actual } from './calls';
import { cellsOf, expand, parametersOf } from './expansion';
import type { Frame } from './frame';

/** Runs a function with unknown arguments. */
export function callFromOutside(frame: Frame, state: State, routine: Routine): Term[] {
  const { locals } = routine.body;
  const values = parametersOf(routine, 0).flatMap((parameter, index) => {
    const { inputs = [], pointee, site } = locals[index];
    const location = { function: routine.key, site };
    if (pointee !== undefined && parameter.only !== null) {
      frame.log.assume(location, `\`${parameter.name}\` is taken to point to a valid object of its own.`);
      return frame.builder.opaque(parameter.only.type, pointerTo(routine.locals(0)[locals.length + index].base));
    }
    return parameter.piecesIn(0, parameter.layout.bits).map(({ cell, offset, last }) => {
      const { type } = cell;
      const source = { name: nameOf(cell), source: 'parameter', location } as const;
      const input = inputs.find((each) => each.offset <= offset && last + type.bits <= each.offset + each.bits);
      if (input !== undefined && type.kind !== 'pointer') return frame.bounded(type, input, source);
      return frame.unbounded(type, source, OUTSIDE);
    });
  });
  if (frame.scopes.length > 0) clobber(frame, state, EXTERNAL);
  return expand(frame, state, routine, values, NO_SITE);
}

/** It may write what it is handed and the globals that are defined elsewhere, and return anything. */
export function callOutside(
  frame: Frame,
  state: State,
  call: Call,
  name: string,
  actuals: readonly Actual[],
  noReturn: boolean,
): Term[] {
  const location = frame.at(call.site);
  frame.log.assume(
    location,
    `\`${name}\` has no body. It is taken to write only what it is handed, and globals that are defined elsewhere.`,
    name,
  );
  if (noReturn) throw new RunEnds();
  const handed = new Set<string>();
  const visited = new Set<string>();

  const reachThrough = (pointer: Value, writable: boolean, member: boolean, direct: boolean): void => {
    for (const base of basesOf(pointer)) {
      const [object, key] = [frame.object(base), functionAt(base)];
      if (base === ANYWHERE && writable && direct) clobber(frame, state, ADDRESSED);
      if (key !== null && frame.callee(key).routine !== null) frame.log.noteCallback(key);
      if (object === null) continue;
      handed.add(base);
      const exact = pointer.lo === pointer.hi && pointer.lo >= 0 && 8 * pointer.lo < object.layout.bits;
      const [from, to] = exact
        ? [8 * pointer.lo, endOfPart(object.layout, 8 * pointer.lo, member)]
        : [0, object.layout.bits];
      reachInto(object, from, to, writable);
    }
  };
  const reachInto = (object: MemoryObject, from: number, to: number, writable: boolean): void => {
    if (visited.size === visited.add(`${object.base} ${from} ${to} ${writable}`).size) return;
    for (const { cell, count } of object.piecesIn(from, to - from)) {
      frame.steps++;
      const constant = object.kind === 'constant';
      const held =
        cell.type.kind === 'pointer'
          ? ((constant ? initialValue(cell) : null) ?? valueOf(frame.cells.load(state, cell), state.path))
          : null;
      if (held !== null) reachThrough(held, true, false, false);
      if (!writable || constant) continue;
      const fresh =
        held === null
          ? frame.unbounded(cell.type, { name: nameOf(cell), source: 'other', location }, OUTSIDE)
          : frame.input(cell.type, outsideOr(basesOf(held)));
      storeCell(frame, state, cell, fresh, count === cell.count);
    }
  };

  actuals.forEach((actual, index) => {
    const argument = call.arguments[index];
    if (!isScalarActual(actual)) {
      const bits = argument.kind === 'record' ? argument.layout.bits : 0;
      for (const { object, lo, hi } of actual.targets) reachInto(object, lo, hi + bits, false);
    } else if (argument.kind === 'scalar') {
      const written = withoutConversions(argument.value);
      // An address that is passed as an integer is still an address.
      const pointer =
        actual.definition.kind === 'operation' &&
        actual.definition.operation.kind === 'convert' &&
        actual.type.kind === 'int'
          ? actual.definition.sources[0]
          : actual;
      if (pointer.type.kind === 'pointer')
        reachThrough(
          valueOf(pointer, state.path),
          !argument.readOnly,
          written.kind === 'address' && written.place.kind === 'field',
          true,
        );
    }
  });
  clobber(frame, state, EXTERNAL);

  const target = call.result === null ? null : frame.activation.locals[call.result];
  return (target === null ? [] : cellsOf(target)).map(({ type, suffix }) =>
    type.kind === 'pointer'
      ? frame.input(type, outsideOr([...handed]))
      : frame.unbounded(type, { name: `${name}()${suffix}`, source: 'call', location }, OUTSIDE),
  );
}

function outsideOr(bases: readonly string[]): Value {
  const outside = vaguePointer(OUTSIDE);
  return bases
    .filter((base) => base !== ANYWHERE)
    .reduce((value, base) => joinValues(value, withBases(outside, [base])), outside);
}

/** Where the largest member that starts at `offset` ends; for an element, where its array does. */
function endOfPart(layout: Layout, offset: number, member: boolean): number {
  if (isScalar(layout)) return layout.bits;
  if (layout.kind === 'array') {
    const within = offset % layout.element.bits;
    return within === 0 && !member ? layout.bits : offset - within + endOfPart(layout.element, within, member);
  }
  const fields = layout.fields.filter((field) => field.offset <= offset && offset < field.offset + field.layout.bits);
  if ((offset === 0 && !member) || fields.length !== 1) return layout.bits;
  const [field] = fields;
  return field.offset + endOfPart(field.layout, offset - field.offset, member && offset > field.offset);
}

/** A call through a pointer that is not known to be one of the program's functions. */
export function callUnknownPointer(
  frame: Frame,
  state: State,
  call: Call,
  pointer: Term,
  base: string,
  actuals: readonly Actual[],
): void {
  if (base !== OUTSIDE && base !== ABSOLUTE) {
    doubtPointer(frame, { pointer, site: call.site }, 'the function that it points to is not known');
    if (base !== ANYWHERE) throw new RunEnds();
    clobber(frame, state, GLOBAL | ADDRESSED);
  }
  const results = callOutside(frame, state, call, '(*pointer)', actuals, false);
  if (call.result !== null)
    cellsOf(frame.activation.locals[call.result]).forEach((cell, index) =>
      storeCell(frame, state, cell, results[index], true),
    );
}
