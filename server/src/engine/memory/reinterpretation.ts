/** The term for a scalar that is read through another type of its size. */
import type { ScalarType } from '../../ir/types';
import { isConstant, type Value } from '../../numeric/value';
import type { TermBuilder } from '../../terms/builder';
import type { Path } from '../../terms/path';
import { isFinite, valueOf } from '../../terms/ranges';
import { LEAST_NORMAL, type Power } from '../../terms/roots';
import type { Term } from '../../terms/term';

const FRACTION = 2 ** 23;
const BIAS = 127;
/** A float's logarithm exceeds its pattern, read as a fixed-point number, by at most this. */
const LOGARITHM_GAP = 0.0861;
/** Covers the rounding of the bounds themselves. */
const SLACK = 2 ** -20;

/** `value` is what the bit patterns of `whole` allow. */
export function reinterpreted(builder: TermBuilder, type: ScalarType, value: Value, whole: Term, path: Path): Term {
  const term = builder.opaque(
    type,
    value,
    whole.origins,
    { kind: 'opaque', sources: [whole], sameBits: true },
    whole.carried,
  );
  const root = type.kind === 'float' && type.bits === 32 && !isConstant(value) ? approximateRoot(whole, path) : null;
  if (root !== null) builder.roots.set(term, root);
  return term;
}

/**
 * To halve a float's pattern is nearly to halve its logarithm, as in the fast inverse square root. The result is then
 * the root, or its inverse, times a factor near 1, which keeps it related to the argument.
 */
function approximateRoot(pattern: Term, path: Path): Power | null {
  const {
    atoms,
    coefficients: [power, same],
    lo,
    hi,
  } = pattern.form;
  const { definition } = atoms.length === 1 ? atoms[0] : pattern;
  if (
    atoms.length !== 1 ||
    power !== same ||
    Math.abs(power) !== 0.5 ||
    definition.kind !== 'opaque' ||
    definition.sameBits !== true
  )
    return null;
  const [argument] = definition.sources;
  const [range, patterns, halved] = [valueOf(argument, path), valueOf(pattern, path), valueOf(atoms[0], path)];
  const positive =
    argument.type.kind === 'float' &&
    argument.type.bits === 32 &&
    isFinite(range) &&
    halved.lo >= 0 &&
    halved.hi < 2 ** 31;
  if (!positive || patterns.lo < FRACTION || patterns.hi >= 255 * FRACTION) return null;

  // A subnormal argument counts as the least normal one, whose pattern is higher by up to one whole exponent.
  const subnormal = range.lo < LEAST_NORMAL;
  const gap = -power * LOGARITHM_GAP;
  const shift = subnormal ? -power : 0;
  const centre = (power - 1) * BIAS;
  const least = lo / FRACTION + centre + Math.min(0, gap) + Math.min(0, shift) - SLACK;
  const most = hi / FRACTION + centre + LOGARITHM_GAP + Math.max(0, gap) + Math.max(0, shift) + SLACK;
  if (Math.max(-least, most) > BIAS) return null;

  return { base: argument, exponent: power, factor: { lo: 2 ** least, hi: 2 ** most } };
}
