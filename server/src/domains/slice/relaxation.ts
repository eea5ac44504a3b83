/**
 * A case as linear constraints. A node that is linear in others has an interval linear form; any other is a variable,
 * tied to its operands by the planes that enclose its law (McCormick, 1976).
 */
import { add, div, type Interval, midpoint, mul, point, square, sub } from '../../numeric/interval';
import {
  addForms,
  addScaled,
  atomForm,
  coefficientOf,
  constantForm,
  divideForm,
  evaluateForm,
  negateForm,
  scaleForm,
  shiftForm,
  subtractForms,
} from '../../numeric/linear-form';
import { addUp, mulDown, mulUp } from '../../numeric/rounding';
import { isNarrow } from '../../terms/linearise';
import type { Relation } from '../../terms/term';
import type { Box, PackForm } from '../pack-form';
import type { Curve } from './curves';
import { type Node, type NodeForm, packForm } from './graph';
import { exactRange, type Law, roundForm, unroundForm } from './law';
import type { View } from './view';

/** A form and a range of one real quantity. */
interface Quantity {
  readonly form: NodeForm;
  readonly range: Interval;
}

export class Relaxation {
  readonly variables: Node[] = [];
  /** Each is at least 0, for some choice of its coefficients. */
  readonly constraints: NodeForm[] = [];
  /** The operands whose ranges the enclosing planes rest on. */
  readonly pivots: Node[] = [];
  private readonly forms: NodeForm[] = [];

  constructor(private readonly view: View) {
    for (const node of view.nodes) this.add(node);
    for (const { low, sign, gap, high } of view.orders) {
      this.require(shiftForm(addScaled(this.formOf(high), this.formOf(low), -sign), -gap, -gap));
    }
    for (const form of view.inequalities) {
      const extend = (sum: NodeForm, atom: Node, at: number): NodeForm =>
        addForms(sum, scaleForm(this.formOf(atom), form.coefficients[2 * at], form.coefficients[2 * at + 1]));
      this.require(negateForm(form.atoms.reduce(extend, constantForm<Node>(form.lo, form.hi))));
    }
    for (const node of view.state.slice.focus) if (view.isNumber(node)) this.requireInvariants(this.formOf(node));
  }

  /** For a live node that is finite. */
  formOf(node: Node): NodeForm {
    return this.forms[this.view.original(node).id];
  }

  get box(): Box {
    return this.view.boxOf(this.variables);
  }

  /** Variable i of the result is `variables[i]`. */
  dense(form: NodeForm): PackForm {
    return packForm(form, this.variables);
  }

  private rangeOf(node: Node): Interval {
    return this.view.state.valueOf(node);
  }

  private quantityOf(node: Node): Quantity {
    return { form: this.forms[node.id], range: this.rangeOf(node) };
  }

  private require(form: NodeForm): void {
    const isUsable = form.hi < Infinity && form.coefficients.every(Number.isFinite);
    if (isUsable && evaluateForm({ ...form, lo: form.hi }, (atom) => this.rangeOf(atom)).lo < 0)
      this.constraints.push(form);
  }

  private requireWithin(form: NodeForm, { lo, hi }: Interval): void {
    this.require(shiftForm(form, -lo, -lo));
    this.require(shiftForm(negateForm(form), hi, hi));
  }

  private add(node: Node): void {
    const law = this.view.lawOf(node);
    const range = this.rangeOf(node);
    const exact = law && this.exactForm(law);
    const linear = law && exact && shiftForm(roundForm(this.view.state, node, law, exact), law.lost.lo, law.lost.hi);
    // What truncation loses is the same wherever the result is used, and only a variable can say so.
    const isOwnVariable = law === null || linear === null || law.lost.lo < law.lost.hi;
    if (range.lo === range.hi) {
      this.forms[node.id] = constantForm(range.lo, range.hi);
    } else if (isOwnVariable) {
      this.forms[node.id] = atomForm(node);
      this.variables.push(node);
    } else {
      this.forms[node.id] = linear;
      this.requireWithin(linear, range);
      return;
    }
    if (linear !== null) this.requireWithin(subtractForms(linear, this.forms[node.id]), point(0));
    else if (law !== null) this.enclose(node, law);
  }

  private exactForm({ kind, a, b, factor, fused }: Law): NodeForm | null {
    const { state } = this.view;
    const [left, right] = [this.quantityOf(a), this.quantityOf(b)];
    switch (kind) {
      case 'scale':
        return scaleForm(left.form, factor, factor);
      case 'sum': {
        const first = fused & 1 ? unroundForm(state, a, left.form) : left.form;
        return addScaled(first, fused & 2 ? unroundForm(state, b, right.form) : right.form, factor);
      }
      case 'product':
        if (isNarrow(right.range)) return scaleForm(left.form, right.range.lo, right.range.hi);
        return isNarrow(left.range) ? scaleForm(right.form, left.range.lo, left.range.hi) : null;
      case 'quotient':
        return isNarrow(right.range) ? divideForm(left.form, right.range.lo, right.range.hi) : null;
      default:
        return null;
    }
  }

  private enclose(node: Node, law: Law): void {
    const { state } = this.view;
    const kept = shiftForm(this.forms[node.id], -law.lost.hi, -law.lost.lo);
    const result = { form: law.rounds ? unroundForm(state, node, kept) : kept, range: exactRange(state, node, law) };
    const [a, b] = [this.quantityOf(law.a), this.quantityOf(law.b)];
    this.pivots.push(law.a, law.b);
    if (law.kind === 'product' && law.a === law.b) this.encloseSquare(result.form, a);
    else if (law.kind === 'product') this.encloseProduct(result.form, a, b);
    else if (law.kind === 'quotient') this.encloseProduct(a.form, result, b);
    else if (law.kind === 'root') this.encloseSquare(a.form, result);
    else if (law.kind === 'magnitude') this.encloseMagnitude(result.form, a);
    else if (law.curve !== undefined) this.encloseCurve(law.curve, result.form, a);
  }

  /** (a − p)(b − q) has a known sign where p and q are ends of the ranges. */
  private encloseProduct(product: NodeForm, a: Quantity, b: Quantity): void {
    for (const [p, pSign] of [
      [a.range.lo, 1],
      [a.range.hi, -1],
    ]) {
      for (const [q, qSign] of [
        [b.range.lo, 1],
        [b.range.hi, -1],
      ]) {
        if (!Number.isFinite(p) || !Number.isFinite(q)) continue;
        const expanded = shiftForm(addScaled(addScaled(product, a.form, -q), b.form, -p), mulDown(p, q), mulUp(p, q));
        this.require(pSign === qSign ? expanded : negateForm(expanded));
      }
    }
  }

  /** A square is above its tangents and below its chord. */
  private encloseSquare(result: NodeForm, { form, range }: Quantity): void {
    const { lo, hi } = range;
    if (!Number.isFinite(2 * lo) || !Number.isFinite(2 * hi)) return;
    for (const at of [lo, midpoint(range), hi]) {
      const height = square(point(at));
      this.require(shiftForm(addScaled(result, form, -2 * at), height.lo, height.hi));
    }
    const chord = addScaled(scaleForm(form, lo, lo), form, hi);
    this.require(shiftForm(subtractForms(chord, result), mulDown(-lo, hi), mulUp(-lo, hi)));
  }

  private encloseMagnitude(result: NodeForm, { form, range }: Quantity): void {
    this.require(subtractForms(result, form));
    this.require(addForms(result, form));
    // Any line that is above |x| at both ends is above it between them.
    const slope = midpoint(div(point(range.hi + range.lo), point(range.hi - range.lo)));
    const height = Math.max(...[range.lo, range.hi].map((end) => addUp(Math.abs(end), mulUp(-slope, end))));
    this.require(shiftForm(addScaled(negateForm(result), form, slope), height, height));
  }

  /** By the mean value theorem, a curve stays near its tangent in the middle. */
  private encloseCurve(curve: Curve, result: NodeForm, { form, range }: Quantity): void {
    const slopes = curve.derivative(range);
    const [centre, slope] = [point(midpoint(range)), point(midpoint(slopes))];
    const height = sub(curve.value(centre), mul(slope, centre));
    this.requireWithin(addScaled(result, form, -slope.lo), add(height, mul(sub(slopes, slope), sub(range, centre))));
  }

  /** What the invariants of filters say of the form's part in the heads of a loop. */
  private requireInvariants(form: NodeForm): void {
    const relationsOf = ({ term }: Node): readonly Relation[] =>
      term?.definition.kind === 'head' ? term.definition.relations : [];
    for (const relation of new Set(form.atoms.flatMap(relationsOf))) {
      const atoms = form.atoms.filter((atom) => relationsOf(atom).includes(relation));
      if (atoms.length < 2) continue;
      const weights = atoms.map((atom) => midpoint(coefficientOf(form, atom)));
      const range = relation.range(
        relation.heads.map((head) => point(weights[atoms.findIndex(({ term }) => term === head)] ?? 0)),
      );
      this.requireWithin({ atoms, coefficients: weights.flatMap((weight) => [weight, weight]), lo: 0, hi: 0 }, range);
    }
  }
}
