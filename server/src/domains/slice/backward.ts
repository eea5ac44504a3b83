/** What the range of a live node, or a test that is passed, says of the inputs. False means that no run is left. */
import { refineComparison } from '../../numeric/comparison';
import {
  add,
  div,
  type Interval,
  leastMagnitude,
  magnitude,
  midpoint,
  mul,
  point,
  sqrt,
  square,
  sub,
} from '../../numeric/interval';
import { evaluateForm } from '../../numeric/linear-form';
import { divDown, mulDown, roundUpTo } from '../../numeric/rounding';
import {
  distanceFromZero,
  finiteRange,
  isConstant,
  isEmpty,
  makeValue,
  meetValues,
  withGap,
  withoutNan,
} from '../../numeric/value';
import { isFinite } from '../../terms/ranges';
import { type Case, OPENED } from './case';
import { passing, summand, valueByArm } from './forward';
import {
  type ChoiceRule,
  type ForkRule,
  type Node,
  type NodeForm,
  nodesOf,
  type OperationRule,
  type Test,
} from './graph';
import { beforeRounding, exactRange, isCopy, isLossless, type Law, lawOf } from './law';

const ZERO = makeValue(0, 0);

export function enforce(state: Case, test: Test): boolean {
  if (!nodesOf(test).every((node) => state.enliven(node))) return false;
  if (test.kind === 'within') return state.narrow(test.node, test.value);
  if (test.kind === 'linear') return enforceLinear(state, test.form);
  const [left, right] = passing(state, test);
  return state.narrow(test.left, left) && state.narrow(test.right, right);
}

function enforceLinear(state: Case, form: NodeForm): boolean {
  if (!form.atoms.every((atom) => isFinite(state.valueOf(atom)))) return true;
  return form.atoms.every((atom, at) => {
    const rest = evaluateForm(form, (other) => (other === atom ? ZERO : state.valueOf(other)));
    const coefficient = { lo: form.coefficients[2 * at], hi: form.coefficients[2 * at + 1] };
    return state.confine(atom, div({ lo: -Infinity, hi: -rest.lo }, coefficient));
  });
}

export function narrowInputs(state: Case, node: Node): boolean {
  const { rule } = node;
  switch (rule.kind) {
    case 'leaf':
      return true;
    case 'fork':
      return throughFork(state, node, rule);
    case 'choice':
      return throughChoice(state, node, rule);
    case 'operation':
      return rule.operands.every((operand) => state.enliven(operand)) && throughOperation(state, node, rule);
  }
}

function throughFork(state: Case, node: Node, { sides, shared }: ForkRule): boolean {
  const side = state.valueOf(node);
  if (side.lo !== side.hi) return shared.every((each) => state.enliven(each));
  if (state.flags[node.id] & OPENED) return true;
  state.flags[node.id] |= OPENED;
  const { tests, path } = sides[side.lo];
  state.tests.push(...tests);
  const agreesWithFact = (each: Node): boolean => {
    const fact = each.term && path?.factOn(each.term);
    return !fact || state.narrow(each, fact);
  };
  return tests.every((test) => enforce(state, test)) && state.slice.nodes.every(agreesWithFact);
}

function throughChoice(state: Case, node: Node, rule: ChoiceRule): boolean {
  const { selector, first, step } = rule;
  const value = state.valueOf(node);
  const isRuledOut = (index: number): boolean => isEmpty(meetValues(valueByArm(state, rule, index), value));
  let [from, to] = state.openArms(rule);
  while (from <= to && isRuledOut(from)) from++;
  while (from < to && isRuledOut(to)) to--;
  if (from > to || !state.enliven(selector)) return false;
  if (!state.narrow(selector, makeValue(first + from * step, first + to * step, false, 0, step))) return false;
  const arm = state.chosenArm(rule);
  return arm === null || (state.enliven(arm) && state.narrow(arm, value));
}

function throughOperation(state: Case, node: Node, { operation, operands }: OperationRule): boolean {
  const value = state.valueOf(node);
  const [operand] = operands;
  const holds = value.lo !== 0;
  if (operation.kind === 'compare' && isConstant(value)) {
    if (state.flags[node.id] & OPENED) return true;
    state.flags[node.id] |= OPENED;
    const test: Test = { kind: 'comparison', operator: operation.operator, left: operand, right: operands[1], holds };
    state.tests.push(test);
    return enforce(state, test);
  }
  if (operation.kind === 'classify' && isConstant(value)) {
    if (operation.test === 'finite' && holds) return state.narrow(operand, finiteRange(operand.type));
    return operation.test !== 'nan' || holds || state.narrow(operand, withoutNan(state.valueOf(operand)));
  }
  const isTruth = operation.kind === 'convert' && node.type.kind === 'int' && node.type.isBool && !operand.isPointer;
  if (isTruth && isConstant(value)) {
    return state.narrow(operand, refineComparison('!=', holds, operand.type, state.valueOf(operand), ZERO)[0]);
  }
  const law = lawOf(state, node);
  return law === null || throughLaw(state, node, law);
}

/** The magnitude of the node is at least `least`. */
function keepAway(state: Case, node: Node, least: number): boolean {
  const value = state.valueOf(node);
  if (least <= distanceFromZero(value) || node.isPointer) return true;
  const gap = node.type.kind === 'float' ? roundUpTo(node.type.format, least) : Math.ceil(Math.min(least, 2 ** 52));
  return state.narrow(node, withGap(value, gap));
}

function confineMagnitude(state: Case, node: Node, { lo, hi }: Interval): boolean {
  return state.confine(node, { lo: -hi, hi }) && keepAway(state, node, lo);
}

/** `node * other` is within `product`, and at least `least` in magnitude. */
function confineFactor(state: Case, node: Node, other: Interval, product: Interval, least: number): boolean {
  return state.confine(node, div(product, other)) && keepAway(state, node, divDown(least, magnitude(other)));
}

function throughLaw(state: Case, node: Node, law: Law): boolean {
  const { a, b, factor } = law;
  const value = state.valueOf(node);
  if (isCopy(law) && a.type.kind === node.type.kind && a.type.bits === node.type.bits) return state.narrow(a, value);
  const exact = exactRange(state, node, law);
  const gap = !isLossless(law) ? 0 : law.rounds ? beforeRounding(node, point(value.gap)).lo : value.gap;
  const least = Math.max(leastMagnitude(exact), gap);
  const isReal = a.type.kind === 'float' && a.type.format === 'real';
  // Only a sum, or a curve, makes something of 0.
  const keepsZero = isLossless(law) && law.kind !== 'sum' && law.kind !== 'curve' && law.rounds && !isReal;
  if (keepsZero && distanceFromZero(value) > 0 && !keepAway(state, a, Number.MIN_VALUE)) return false;
  const [left, right] = [state.valueOf(a), state.valueOf(b)];
  switch (law.kind) {
    case 'scale':
      return factor === 0 || confineFactor(state, a, point(factor), exact, least);
    case 'sum':
      return throughSum(state, law, exact);
    case 'product':
      if (a.twins === b.twins) return confineMagnitude(state, a, sqrt(exact));
      return confineFactor(state, a, right, exact, least) && confineFactor(state, b, left, exact, least);
    case 'quotient':
      return (
        state.confine(a, mul(exact, right)) &&
        keepAway(state, a, mulDown(least, distanceFromZero(right))) &&
        state.confine(b, div(left, exact))
      );
    case 'root':
      return state.confine(a, square({ lo: Math.max(exact.lo, 0), hi: exact.hi }));
    case 'magnitude':
      return confineMagnitude(state, a, exact);
    case 'curve':
      return throughCurve(state, law, exact);
  }
}

function throughSum(state: Case, { a, b, factor, fused }: Law, exact: Interval): boolean {
  const confine = (node: Node, bit: number, range: Interval): boolean =>
    state.confine(node, fused & bit ? beforeRounding(node, range) : range);
  const [left, right] = [summand(state, a, (fused & 1) !== 0), summand(state, b, (fused & 2) !== 0)];
  return confine(a, 1, add(exact, mul(right, point(-factor)))) && confine(b, 2, div(sub(exact, left), point(factor)));
}

/** One step of the interval Newton method, where the curve only rises or only falls. */
function throughCurve(state: Case, { a, curve }: Law, exact: Interval): boolean {
  if (curve === undefined) return true;
  const range = state.valueOf(a);
  const centre = point(midpoint(range));
  return state.confine(a, add(centre, div(sub(exact, curve.value(centre)), curve.derivative(range))));
}
