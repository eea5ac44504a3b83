/** Tests: what follows, for a term and for those it was computed from, when a condition is known to hold. */
import type { ComparisonOperator } from '../ir/code';
import { refineComparison } from '../numeric/comparison';
import { add, div, magnitude, neg, sub, type Interval } from '../numeric/interval';
import { subtractForms } from '../numeric/linear-form';
import {
  maxFinite,
  mulUp,
  nextDown,
  nextUp,
  roundDownTo,
  roundUpTo,
  smallestPositive,
  sqrtUp,
} from '../numeric/rounding';
import {
  clampValue,
  includesValue,
  isConstant,
  isEmpty,
  hasNumbers,
  makeValue,
  mayBeZero,
  meetValues,
  type Value,
} from '../numeric/value';
import type { TermSettings } from './builder';
import { forEachDifference, type IntMap } from './int-map';
import { Path, withFact, type Comparison, type Condition, type Fact, type Fork } from './path';
import { numberTypeOf, refinePointers } from './pointers';
import { inequalitiesOf, isFinite, rangeOfForm, resolve, signsOfDifference, valueOf } from './ranges';
import { sameValue, type Operation, type Term } from './term';
import { onceEach, type Walk } from './walk';

/** How many terms one test may narrow. What is learnt fades quickly with distance from the test. */
const MOST_NARROWED = 24;
/** A head is compared with few constants; more come only from unrolled tables. */
const MOST_THRESHOLDS = 48;

const ZERO = makeValue(0, 0);
const NAN_ONLY = makeValue(Infinity, -Infinity, true);

/** Each returns the longer path, or null when no run can take it. */
export function assumeTruth(term: Term, holds: boolean, path: Path, settings: TermSettings): Path | null {
  const narrowing = new Narrowing(path, settings);
  return narrowing.truth(resolve(term, path), holds) ? narrowing.path : null;
}

export function assumeWithin(term: Term, value: Value, path: Path, settings: TermSettings): Path | null {
  if (includesValue(value, valueOf(term, path))) return path;
  const narrowing = new Narrowing(path, settings);
  narrowing.note({ kind: 'within', term, value });
  return narrowing.narrow(term, value) ? narrowing.path : null;
}

export function assumeComparison(comparison: Comparison, path: Path, settings: TermSettings): Path | null {
  const narrowing = new Narrowing(path, settings);
  return narrowing.comparison(comparison) ? narrowing.path : null;
}

/** The runs on `path` that came by one side of an earlier fork. */
export function assumeSide(fork: Fork, side: 0 | 1, path: Path, settings: TermSettings): Path | null {
  const narrowing = new Narrowing(path, settings);
  return narrowing.side(fork, side) ? narrowing.path : null;
}

/** Each method returns false on a contradiction. */
class Narrowing {
  private budget = MOST_NARROWED;

  constructor(
    public path: Path,
    private readonly settings: TermSettings,
  ) {}

  note(condition: Condition): void {
    this.path = new Path(this.path, condition, this.path.facts);
  }

  /** Only for a path that this object has made, by `note`. */
  private setFacts(facts: IntMap<Fact>): void {
    this.path = new Path(this.path.parent, this.path.condition, facts);
  }

  truth(term: Term, holds: boolean): boolean {
    const { definition } = term;
    const value = valueOf(term, this.path);
    const possible = holds ? value.lo !== 0 || value.hi !== 0 || value.nan : mayBeZero(value);
    if (definition.kind === 'operation' && definition.operation.kind === 'compare') {
      const [left, right] = definition.sources;
      const forEquality = definition.operation.operator === '==' || definition.operation.operator === '!=';
      if (left.carried) recordThresholds(left, valueOf(right, this.path), forEquality);
      if (right.carried) recordThresholds(right, valueOf(left, this.path), forEquality);
      if (!possible || isConstant(value)) return possible;
      if (!this.comparison({ kind: 'comparison', operator: definition.operation.operator, left, right, holds }))
        return false;
      this.setFacts(withFact(this.path.facts, term, makeValue(Number(holds), Number(holds))));
      return true;
    }
    if (term.carried) recordThresholds(term, ZERO, true);
    if (!possible || isConstant(value)) return possible;
    const [wanted] = refineComparison('!=', holds, numberTypeOf(term.type), value, ZERO);
    this.note({ kind: 'within', term, value: wanted });
    return this.narrow(term, wanted);
  }

  comparison(comparison: Comparison): boolean {
    const { operator, left, right, holds } = comparison;
    const [a, b] = [valueOf(left, this.path), valueOf(right, this.path)];
    const { type } = left;
    if (type.kind !== 'pointer' && !this.mayHold(comparison, a, b)) return false;
    const [leftAfter, rightAfter] =
      type.kind === 'pointer' ? refinePointers(operator, holds, a, b) : refineComparison(operator, holds, type, a, b);
    this.note(comparison);
    if (sameValue(left, right) && a.nan && type.kind === 'float') {
      // `x != x` is the old spelling of `isnan(x)`.
      if (holds === (operator === '!=') && operator !== '<' && operator !== '>') return this.narrow(left, NAN_ONLY);
      if (holds !== (operator === '!=') && (holds || operator === '!='))
        return this.narrow(left, makeValue(-Infinity, Infinity));
    }
    return this.narrow(left, leftAfter) && this.narrow(right, rightAfter);
  }

  /** False where the relation between the operands rules the outcome out, though their ranges overlap. */
  private mayHold(comparison: Comparison, a: Value, b: Value): boolean {
    const { operator, left, right, holds } = comparison;
    if (isConstant(a) || isConstant(b) || !isFinite(a) || !isFinite(b) || !this.settings.linearForms) return true;
    const difference = rangeOfForm(subtractForms(left.form, right.form), this.path, this.settings.guards);
    const signs = this.settings.guards === 'none' ? null : signsOfDifference(left, right, this.path);
    const cases = [
      difference.lo < 0 && signs?.negative !== false,
      difference.lo <= 0 && difference.hi >= 0 && signs?.zero !== false,
      difference.hi > 0 && signs?.positive !== false,
    ];
    if (!cases.some((possible, sign) => possible && OUTCOMES[operator][sign] === holds)) return false;
    return (
      left.type.kind !== 'int' ||
      inequalitiesOf(comparison, this.path).every((form) => rangeOfForm(form, this.path, 'none').lo <= 0)
    );
  }

  side(fork: Fork, side: 0 | 1): boolean {
    const known = this.path.factOn(fork.selector);
    if (known !== undefined && known.lo === known.hi) return known.lo === side;
    const taken = side === 0 ? fork.left : fork.right;
    this.note({ kind: 'within', term: fork.selector, value: makeValue(side, side) });
    let facts = withFact(this.path.facts, fork.selector, makeValue(side, side));
    const learnt: Fact[] = [];
    forEachDifference(fork.base.facts, taken.facts, (_, __, fact) => {
      if (fact !== undefined) learnt.push(fact);
    });
    for (const { term, value } of learnt) {
      const own = this.path.factOn(term);
      const both = own === undefined ? value : meetValues(own, value);
      if (isEmpty(both)) return false;
      facts = withFact(facts, term, both);
    }
    this.setFacts(facts);
    for (const condition of taken.conditionsSince(fork.base)) this.note(condition);
    return true;
  }

  narrow(term: Term, wanted: Value): boolean {
    const before = valueOf(term, this.path);
    const value = meetValues(before, wanted);
    if (isEmpty(value)) return false;
    if (includesValue(value, before)) return true;
    this.setFacts(withFact(this.path.facts, term, value));
    if (this.budget-- <= 0) return true;
    const { definition } = term;
    if (definition.kind === 'merge') return this.throughMerge(definition.fork, definition.sources, value);
    return (
      definition.kind !== 'operation' || this.throughOperation(term, definition.operation, definition.sources, value)
    );
  }

  private throughMerge(fork: Fork, sources: readonly [Term, Term], value: Value): boolean {
    if (!this.settings.partitioning) return true;
    const known = this.path.factOn(fork.selector);
    const sides = ([0, 1] as const).filter(
      (side) =>
        (known === undefined || (known.lo <= side && side <= known.hi)) &&
        !isEmpty(meetValues(valueOf(sources[side], side === 0 ? fork.left : fork.right), value)),
    );
    if (sides.length !== 1) return sides.length > 0;
    return this.side(fork, sides[0]) && this.narrow(sources[sides[0]], value);
  }

  private within(term: Term, range: Interval): boolean {
    const value = valueOf(term, this.path);
    return (
      (range.lo <= value.lo && range.hi >= value.hi) ||
      this.narrow(term, clampValue(value, numberTypeOf(term.type), range.lo, range.hi))
    );
  }

  /** The magnitude of `term` lies within [least, most]. */
  private magnitudeWithin(term: Term, least: number, most: number, nan: boolean): boolean {
    if (!this.within(term, { lo: -most, hi: most })) return false;
    if (valueOf(term, this.path).exact !== null) return true;
    const gap = term.type.kind === 'float' ? roundUpTo(term.type.format, least) : Math.ceil(least);
    return this.narrow(term, makeValue(-Infinity, Infinity, nan, this.settings.partitioning ? gap : 0));
  }

  private throughOperation(term: Term, operation: Operation, operands: readonly Term[], value: Value): boolean {
    const [operand] = operands;
    switch (operation.kind) {
      case 'compare':
        return (
          !isConstant(value) ||
          this.comparison({
            kind: 'comparison',
            operator: operation.operator,
            left: operand,
            right: operands[1],
            holds: value.lo === 1,
          })
        );
      case 'classify':
        return !isConstant(value) || this.classified(operand, operation.test, value.lo === 1);
      case 'negate':
        if (term.type.kind === 'int' && (!term.type.signed || value.exact !== null)) return true;
        return this.narrow(operand, makeValue(-value.hi, -value.lo, value.nan, value.gap));
      case 'convert':
        return this.throughConversion(term, operand, value);
      case 'libm': {
        const { base } = operation.function;
        if (!hasNumbers(value)) return true;
        if (base === 'fabs' || base === 'abs')
          return this.magnitudeWithin(operand, value.exact === null ? value.lo : 0, value.hi, value.nan);
        if (base !== 'sqrt') return true;
        const root = beforeRounding(term, value);
        // No number has a root between 0 and that of the least one.
        const least =
          operand.type.kind === 'float' && operand.type.format !== 'real'
            ? Math.sqrt(smallestPositive(operand.type.format)) / 2
            : 0;
        if (value.lo > 0 && value.lo < least) return this.within(term, { lo: least, hi: Infinity });
        return this.within(operand, { lo: root.lo > 0 ? -mulUp(-root.lo, root.lo) : 0, hi: mulUp(root.hi, root.hi) });
      }
      case 'arithmetic':
        return (
          (term.type.kind === 'int' && mayWrap(term)) ||
          this.throughArithmetic(operation, operands, beforeRounding(term, value))
        );
      case 'advance':
        return (
          value.nan ||
          !isConstant(operands[1].value) ||
          this.within(
            operand,
            sub(value, { lo: operands[1].value.lo * operation.scale, hi: operands[1].value.hi * operation.scale }),
          )
        );
      default:
        return true;
    }
  }

  private classified(operand: Term, test: 'nan' | 'finite' | 'infinite', holds: boolean): boolean {
    if (operand.type.kind !== 'float') return true;
    const most = maxFinite(operand.type.format);
    if (test === 'nan') return this.narrow(operand, holds ? NAN_ONLY : makeValue(-Infinity, Infinity));
    return (test === 'finite') !== holds || this.narrow(operand, makeValue(-most, most, test === 'infinite'));
  }

  private throughConversion(term: Term, operand: Term, value: Value): boolean {
    const [from, to] = [operand.type, term.type];
    if (from.kind === 'pointer' || to.kind === 'pointer') return true;
    if (to.kind === 'int' && to.isBool)
      return (
        !isConstant(value) ||
        this.narrow(operand, refineComparison('!=', value.lo === 1, from, valueOf(operand, this.path), ZERO)[0])
      );
    if (from.kind === 'int' && to.kind === 'int') return mayWrap(term) || this.narrow(operand, value);
    if (to.kind === 'int')
      return this.within(operand, {
        lo: value.lo > 0 ? value.lo : nextDown(value.lo - 1),
        hi: value.hi < 0 ? value.hi : nextUp(value.hi + 1),
      });
    if (!hasNumbers(value)) return from.kind === 'int' || this.narrow(operand, NAN_ONLY);
    const exact = from.kind === 'float' ? from.bits <= to.bits : magnitude(valueOf(operand, this.path)) <= 2 ** 24;
    // However small a number is, it may round up to the least one of a narrower format.
    const gap = exact ? value.gap : Math.max(beforeRounding(term, { lo: value.gap, hi: value.gap }).lo, 0);
    return (
      this.within(operand, exact ? value : beforeRounding(term, value)) &&
      this.magnitudeWithin(operand, gap, Infinity, value.nan)
    );
  }

  private throughArithmetic(
    { operator, fused }: Extract<Operation, { kind: 'arithmetic' }>,
    [left, right]: readonly Term[],
    result: Interval,
  ): boolean {
    // A fused product's own rounding is not part of the sum, so both sides allow for it.
    const slack = (term: Term, bit: number, range: Interval): Interval =>
      fused & bit ? beforeRounding(term, range) : range;
    const [a, b] = [slack(left, 1, valueOf(left, this.path)), slack(right, 2, valueOf(right, this.path))];
    switch (operator) {
      case '+':
        return this.within(left, slack(left, 1, sub(result, b))) && this.within(right, slack(right, 2, sub(result, a)));
      case '-':
        return (
          this.within(left, slack(left, 1, add(result, b))) && this.within(right, slack(right, 2, add(neg(result), a)))
        );
      case '*':
        if (sameValue(left, right))
          return this.magnitudeWithin(
            left,
            result.lo > 0 ? nextDown(Math.sqrt(result.lo)) : 0,
            sqrtUp(Math.max(0, result.hi)),
            false,
          );
        return this.within(left, div(result, b)) && this.within(right, div(result, a));
      case '/':
      case '>>': {
        if (b.lo !== b.hi || b.lo <= 0) return true;
        const divisor = operator === '/' ? b.lo : 2 ** b.lo;
        const floors = left.type.kind === 'int';
        const quotient = floors ? add(result, { lo: operator === '>>' || result.lo > 0 ? 0 : -1, hi: 1 }) : result;
        const [lo, hi] = [-mulUp(-quotient.lo, divisor), mulUp(quotient.hi, divisor)];
        return this.within(left, { lo, hi: floors ? nextDown(hi) + (Number.isSafeInteger(hi) ? 0 : Infinity) : hi });
      }
      default:
        return true;
    }
  }
}

/** For a difference that is negative, zero and positive. */
const OUTCOMES: Record<ComparisonOperator, readonly boolean[]> = {
  '<': [true, false, false],
  '<=': [true, true, false],
  '==': [false, true, false],
  '!=': [true, false, true],
  '>=': [false, true, true],
  '>': [false, false, true],
};

/** An integer operation is left without a form when it may wrap. */
function mayWrap(term: Term): boolean {
  const signedArithmetic =
    term.type.kind === 'int' &&
    term.type.signed &&
    term.definition.kind === 'operation' &&
    term.definition.operation.kind === 'arithmetic';
  return !signedArithmetic && (term.isAtom || term.unwrapped !== null);
}

/** The reals that may round to within `range`, or to which a number within it may round. */
function beforeRounding(term: Term, range: Interval): Interval {
  const { type } = term;
  if (type.kind !== 'float' || type.format === 'real') return range;
  const [lo, hi] = [roundDownTo(type.format, nextDown(range.lo)), roundUpTo(type.format, nextUp(range.hi))];
  return { lo, hi };
}

/** Tells each head in a comparison the value at which the outcome turns. */
function recordThresholds(own: Term, limit: Value, forEquality: boolean): void {
  if (!hasNumbers(limit)) return;
  for (const { definition } of headsWithin(own, 3)) {
    if (definition.kind !== 'head' || definition.thresholds.length >= MOST_THRESHOLDS) continue;
    // Both signs, for a test of a magnitude.
    definition.thresholds.push(limit.lo, limit.hi, -limit.lo, -limit.hi);
    if (forEquality && isConstant(limit)) definition.equalities.push(limit.lo - 1, limit.lo, limit.lo + 1);
  }
}

function headsWithin(term: Term, deepest: number): Set<Term> {
  const heads = new Set<Term>();
  const collect: Walk<void> = onceEach(({ unwrapped, form }, depth) => {
    for (const atom of (unwrapped ?? form).atoms) {
      const { kind, sources } = atom.definition;
      if (kind === 'head') heads.add(atom);
      else if (depth > 0 && atom.carried && sources.length <= 2)
        for (const source of sources) collect(source, depth - 1);
    }
  });
  collect(term, deepest);
  return heads;
}
