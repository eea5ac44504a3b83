/** Unsound changes to the analyser, applied to its source as the campaign is bundled. The harness must catch each. */

export interface Mutation {
  /** Under server/src. */
  readonly file: string;
  /** Occurs once in the file. */
  readonly from: string;
  readonly to: string;
}

export const MUTATIONS: Record<string, Mutation> = {
  'inward-rounding': {
    file: 'numeric/float-arithmetic.ts',
    from: 'nearest ? Math.fround(x) : roundUpTo(format, x)',
    to: 'nearest ? Math.fround(x) : -roundUpTo(format, -x)',
  },
  // Feret's affine rule as printed: the offsets are averaged.
  'mean-of-offsets': {
    file: 'domains/progression/progression.ts',
    from: 'offset = addUp(offset, mulUp(coefficient, progression.offset));',
    to: 'offset = addUp(offset, progression.offset / terms.length);',
  },
};
