import assert from 'node:assert/strict';
import { interval, point, type Interval } from '../../server/src/numeric/interval';
import * as forms from '../../server/src/numeric/linear-form';
import { exact, type Rational } from '../support/exact';
import type { Random } from '../support/random';
import { anyFloat, check, DOUBLE, trials } from './samples';

type Form = forms.LinearForm<forms.Atom>;

const ATOMS = [0, 1, 2, 3].map((id) => ({ id }));

function anyNumber(random: Random): number {
  const x = random.chance(0.1) ? anyFloat(random, DOUBLE) : random.pick([random.between(-3, 3), random.integer(-1, 2)]);
  return Number.isFinite(x) ? x : 1;
}

function around(random: Random, x: number): Interval {
  const other = random.pick([x, anyNumber(random), anyNumber(random), anyNumber(random), Infinity]);
  return interval(Math.min(x, other), Math.max(x, other));
}

/** Whether some choice of coefficients gives exactly `truth`. */
function allows(form: Form, values: number[], truth: Rational): boolean {
  return [0, 1].every((side) => {
    const ends = form.atoms.map(({ id }, i) =>
      values[id] === 0 ? 0 : form.coefficients[2 * i + (values[id] > 0 ? side : 1 - side)],
    );
    const constant = side === 0 ? form.lo : form.hi;
    if (![constant, ...ends].every(Number.isFinite)) return ![constant, ...ends].some(Number.isNaN);
    const bound = ends.reduce((sum, end, i) => sum.add(exact(end).mul(values[form.atoms[i].id])), exact(constant));
    return side === 0 ? truth.compare(bound) >= 0 : truth.compare(bound) <= 0;
  });
}

describe('linear forms', () => {
  it('hold the exact value through any chain of operations', () => {
    trials(600, (random) => {
      const values = ATOMS.map(() => anyNumber(random));
      const ranges = values.map((x) => around(random, x));
      const rangeOf = ({ id }: forms.Atom) => ranges[id];
      const known = ATOMS.map((atom): [Form, Rational] => [forms.atomForm(atom), exact(values[atom.id])]);
      for (let step = 0; step < 10; step++) {
        const [[f, x], [g, y]] = [random.pick(known), random.pick(known)];
        const k = anyNumber(random) || 1;
        const { lo, hi } = around(random, k);
        const sameAs = (atom: forms.Atom) => forms.subtractForms(forms.addForms(forms.atomForm(atom), g), g);
        const [form, truth] = random.pick<() => [Form, Rational]>([
          () => [forms.addForms(f, g), x.add(y)],
          () => [forms.subtractForms(f, g), x.sub(y)],
          () => [forms.addScaled(f, g, k), x.add(y.mul(k))],
          () => [forms.shiftForm(f, lo, hi), x.add(k)],
          () => [forms.negateForm(f), x.neg()],
          () => [forms.scaleForm(f, lo, hi), x.mul(k)],
          () => [forms.divideForm(f, lo, hi), x.div(k)],
          () => [
            forms.withRoundingError(f, 2 ** -24, 0.25),
            x.mul(1 + random.pick([1, -1]) * 2 ** -24).add(random.pick([0.25, -0.25])),
          ],
          () => [forms.substitute(f, (atom) => (random.chance(0.5) ? sameAs(atom) : null)), x],
        ])();
        const details = { step, values, f, g, lo, hi, form };
        check(allows(form, values, truth), 'the form misses the value', details);
        check(truth.within(forms.evaluateForm(form, rangeOf)), 'its range misses the value', details);
        check(
          form.atoms.every((atom, i) => i === 0 || form.atoms[i - 1].id < atom.id),
          'unsorted',
          details,
        );
        known.push([form, truth]);
      }
    });
  });

  it('cancel an atom exactly', () => {
    const [x, y] = ATOMS.map((atom) => forms.atomForm(atom));
    const difference = forms.subtractForms(forms.addScaled(x, y, 0.25), x);
    assert.deepEqual(difference.atoms, [ATOMS[1]]);
    assert.deepEqual(forms.coefficientOf(difference, ATOMS[1]), point(0.25));
  });
});
