/**
 * A lag whose coefficient varies, y + k·(x − y) in any spelling. Taken as an interval, k would be free to be
 * small on y and large on x at once. But the result is affine in k, so it lies between those for k's two ends.
 */
import { magnitude } from '../../numeric/interval';
import { addForms, constantForm, divideForm, negateForm, scaleForm, subtractForms } from '../../numeric/linear-form';
import type { Rounding } from '../../numeric/formats';
import { isNarrow, rounded } from '../../terms/linearise';
import type { Path } from '../../terms/path';
import { isFinite, resolve, valueOf } from '../../terms/ranges';
import { operandsOf, operationOf, sameValue, type Form, type Term } from '../../terms/term';

const DEEPEST = 8;

/** The forms of `end` for the least and the greatest gain; null if it has no such gain. */
export function formsAtExtremeGains(end: Term, state: Term, path: Path, rounding: Rounding): Form[] | null {
  const gain = gainWithin(end, state, path, DEEPEST);
  if (gain === null || !isFinite(valueOf(gain, path))) return null;
  const { lo, hi } = valueOf(gain, path);

  /** Null where the term is not affine in the gain, or does not depend on it: then its own form will do. */
  const formAt = (outer: Term, at: number, depth: number): Form | null => {
    const term = sameValue(outer, gain) ? outer : resolve(outer, path);
    if (sameValue(term, gain)) return constantForm(at, at);
    const operation = operationOf(term);
    if (operation === null || depth === 0 || term.type.kind !== 'float') return null;
    const { sources } = term.definition;
    const forms = sources.map((source) => formAt(source, at, depth - 1));
    if (forms.every((form) => form === null)) return null;
    const [left, right] = forms.map((form, index) => form ?? resolve(sources[index], path).form);
    const round = (form: Form): Form => rounded(form, term.type, rounding, true);
    if (operation.kind === 'negate') return negateForm(left);
    if (operation.kind === 'convert') return round(left);
    if (operation.kind !== 'arithmetic') return null;
    if (operation.operator === '+' || operation.operator === '-') {
      const sum = round((operation.operator === '+' ? addForms : subtractForms)(left, right));
      // A product that is left unrounded differs from its own term, which is all that stands for it here.
      return [0, 1].some(
        (side) =>
          operation.fused & (1 << side) &&
          forms[side] === null &&
          (sources[side].isAtom || sources[side].form.atoms.length === 0),
      )
        ? addForms(sum, fusedSlack(sources, path))
        : sum;
    }
    if (forms[0] !== null && forms[1] !== null) return null;
    const [varying, other] = forms[0] === null ? [right, sources[0]] : [left, sources[1]];
    const range = valueOf(other, path);
    if (operation.operator === '/') return forms[0] === null ? null : round(divideForm(varying, range.lo, range.hi));
    if (operation.operator !== '*') return null;
    return round(
      varying.atoms.length === 0
        ? scaleForm(resolve(other, path).form, varying.lo, varying.hi)
        : scaleForm(varying, range.lo, range.hi),
    );
  };
  const forms = [lo, hi].flatMap((at) => formAt(end, at, DEEPEST) ?? []);
  return forms.length === 2 ? forms : null;
}

function fusedSlack(sources: readonly Term[], path: Path): Form {
  const products = sources
    .filter((source) => source.isAtom || source.form.atoms.length === 0)
    .filter((source) => operationOf(source) !== null);
  const slack = Math.max(
    ...products.map(
      (product) => magnitude(valueOf(product, path)) * (product.type.bits === 32 ? 2 ** -21 : 2 ** -50) + 2 ** -148,
    ),
    0,
  );
  return constantForm(-slack, slack);
}

/** The factor by which the state is multiplied, without the constants that are added to it or scale it. */
function gainWithin(outer: Term, state: Term, path: Path, depth: number): Term | null {
  const term = resolve(outer, path);
  if (depth === 0 || operationOf(term) === null) return null;
  const factors = operandsOf(term, '*') ?? operandsOf(term, '/') ?? [];
  const holdsState = factors.findIndex((factor) => resolve(factor, path).form.atoms.includes(state));
  if (holdsState >= 0 && !isNarrow(valueOf(factors[1 - holdsState], path)))
    return innermost(factors[1 - holdsState], path);
  return term.definition.sources.reduce<Term | null>(
    (found, source) => found ?? (source.carried ? gainWithin(source, state, path, depth - 1) : null),
    null,
  );
}

function innermost(term: Term, path: Path): Term {
  const operation = operationOf(term);
  const varying = term.definition.sources.filter((source) => !isNarrow(valueOf(source, path)));
  const affine =
    operation?.kind === 'negate' ||
    operation?.kind === 'convert' ||
    (operation?.kind === 'arithmetic' && '+-*'.includes(operation.operator));
  return affine && varying.length === 1 && varying[0].type.kind === 'float' ? innermost(varying[0], path) : term;
}
