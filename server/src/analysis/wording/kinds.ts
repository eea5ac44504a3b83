/** What each kind of alarm and note means, in one sentence. */
import type { FindingKind } from '../report';

export const KIND_MEANINGS: Readonly<Record<FindingKind, string>> = {
  'division-by-zero': 'A divisor may be zero.',
  'float-invalid': 'An operation may give NaN, or call libm outside its domain.',
  'float-overflow': 'A floating-point result may be infinite.',
  'conversion-overflow': 'A float may not fit the integer type that it is converted to.',
  'int-overflow': 'Signed arithmetic may overflow.',
  'invalid-shift': "A shift's count or operand may be out of range.",
  'index-out-of-bounds': 'An index may be outside its array.',
  'invalid-pointer': 'A pointer may not point into an object.',
  assertion: 'An assertion may fail.',
  stall: 'A float total may grow until it absorbs its increment.',
  'precision-loss': 'An integer may grow too large for the float that it is converted to.',
  'counter-wrap': 'An unsigned counter may wrap around.',
};
