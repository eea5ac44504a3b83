/** Estimates the turns of a loop from how it is written. It only steers the analysis: the count is proved afterwards. */
import type { Body, ComparisonOperator, Expression, Place } from '../../ir/code';
import { isDeepStrictEqual } from 'node:util';
import type { Interval } from '../../numeric/interval';
import { valueOf } from '../../terms/ranges';
import { Log } from '../findings/log';
import { RunEnds, type State } from '../memory/state';
import type { Loop } from '../program/order';
import { withoutConversions } from '../program/walk';
import { evaluate } from '../run/expressions';
import type { Frame } from '../run/frame';

/** The loop goes on while `variable operator limit`, and each turn adds `step` times `scale` to the variable. */
export interface Counter {
  readonly variable: Expression;
  readonly operator: ComparisonOperator;
  readonly limit: Expression | null;
  readonly step: Expression;
  readonly scale: number;
}

const NEGATED = { '<': '>=', '<=': '>', '>': '<=', '>=': '<', '==': '!=', '!=': '==' } as const;
const MIRRORED = { '<': '>', '<=': '>=', '>': '<', '>=': '<=', '==': '==', '!=': '!=' } as const;

/** Infinity where there is no telling. */
export function estimateTrips(frame: Frame, loop: Loop, state: State): number {
  const { routine } = frame.activation;
  const { log } = frame;
  const rangeOf = (expression: Expression): Interval => valueOf(evaluate(frame, state.along(), expression), state.path);
  let least = Infinity;
  frame.log = new Log();
  const counters = routine.counters.get(loop) ?? countersOf(routine.body, loop);
  routine.counters.set(loop, counters);
  for (const { variable, operator, limit, step, scale } of counters) {
    try {
      const [from, to, by] = [rangeOf(variable), limit === null ? { lo: 0, hi: 0 } : rangeOf(limit), rangeOf(step)];
      const [slowest, fastest] = [scale * by.lo, scale * by.hi].sort((a, b) => Math.abs(a) - Math.abs(b));
      if (slowest * fastest <= 0 || operator === '==' || operator.startsWith(slowest > 0 ? '>' : '<')) continue;
      const trips = (slowest > 0 ? to.hi - from.lo : from.hi - to.lo) / Math.abs(slowest);
      least = Math.min(
        least,
        Math.max(0, operator === '<=' || operator === '>=' ? Math.floor(trips) + 1 : Math.ceil(trips)),
      );
    } catch (error) {
      if (!(error instanceof RunEnds)) throw error;
    }
  }
  frame.log = log;
  return least;
}

function samePlace(a: Place, b: Place): boolean {
  if (a.kind === 'field' && b.kind === 'field') return a.offset === b.offset && samePlace(a.base, b.base);
  if (a.kind === 'deref' && b.kind === 'deref')
    return a.pointer.kind === 'load' && b.pointer.kind === 'load' && samePlace(a.pointer.place, b.pointer.place);
  return isDeepStrictEqual(a, b);
}

function countersOf({ blocks, locals }: Body, loop: Loop): Counter[] {
  const members = [...loop.blocks].map((index) => blocks[index]);
  const assignments = members.flatMap(({ statements }) =>
    statements.filter((statement) => statement.kind === 'assign'),
  );
  const storesTo = (place: Place): typeof assignments => assignments.filter(({ target }) => samePlace(target, place));

  /** Sees through conversions and the temporaries of `i++`. */
  const plain = (outer: Expression, depth = 4): Expression => {
    const expression = withoutConversions(outer);
    const temporary =
      expression.kind === 'load' && expression.place.kind === 'local' && locals[expression.place.index].name === '';
    const stores = temporary && depth > 0 ? storesTo(expression.place) : [];
    return stores.length === 1 ? plain(stores[0].value, depth - 1) : expression;
  };
  const shifted = (expression: Expression): { from: Expression; step: Expression; scale: number } | null => {
    if (expression.kind === 'advance')
      return { from: plain(expression.pointer), step: expression.index, scale: expression.scale };
    if (expression.kind !== 'arithmetic' || (expression.operator !== '+' && expression.operator !== '-')) return null;
    return { from: plain(expression.left), step: expression.right, scale: expression.operator === '+' ? 1 : -1 };
  };
  const counter = (tested: Expression, operator: ComparisonOperator, limit: Expression | null): Counter[] => {
    const variable = shifted(plain(tested))?.from ?? plain(tested);
    if (variable.kind !== 'load' || variable.volatile !== undefined) return [];
    const stores = storesTo(variable.place);
    const update = stores.length === 1 ? shifted(plain(stores[0].value)) : null;
    return update?.from.kind === 'load' && samePlace(update.from.place, variable.place)
      ? [{ variable, operator, limit, step: update.step, scale: update.scale }]
      : [];
  };

  return members.flatMap(({ end }) => {
    if (end.kind !== 'branch' || loop.blocks.has(end.ifTrue) === loop.blocks.has(end.ifFalse)) return [];
    const stays = loop.blocks.has(end.ifTrue);
    if (['fail', 'stop'].includes(blocks[stays ? end.ifFalse : end.ifTrue].end.kind)) return [];
    const condition = plain(end.condition);
    if (condition.kind !== 'compare') return counter(condition, stays ? '!=' : '==', null);
    const operator = stays ? condition.operator : NEGATED[condition.operator];
    return [
      ...counter(condition.left, operator, condition.right),
      ...counter(condition.right, MIRRORED[operator], condition.left),
    ];
  });
}
