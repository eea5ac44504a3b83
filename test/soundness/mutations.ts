/** Unsound changes to the analyser, applied to its source as the campaign is bundled. The harness must catch each. */

export interface Mutation {
  /** Under server/src. */
  readonly file: string;
  /** Occurs once in the file. */
  readonly from: string;
  readonly to: string;
  /** A program in witnesses/, for a mutation that generated programs show too seldom. */
  readonly witness?: string;
}

export const MUTATIONS: Record<string, Mutation> = {
  // Rounding.
  'inward-rounding': {
    file: 'numeric/float-arithmetic.ts',
    from: 'nearest ? Math.fround(x) : roundUpTo(format, x)',
    to: 'nearest ? Math.fround(x) : -roundUpTo(format, -x)',
  },
  'no-error-term': {
    file: 'terms/linearise.ts',
    from: 'withRoundingError(form, unitRoundoff(type.format, rounding),',
    to: 'withRoundingError(form, 0,',
  },
  'no-underflow-term': {
    witness: 'underflow.c',
    file: 'terms/linearise.ts',
    from: 'mayUnderflow ? smallestPositive(type.format) : 0',
    to: '0',
  },
  'never-fused': {
    file: 'engine/run/expressions.ts',
    from: 'sum ? Number(isProduct(left)) + 2 * Number(isProduct(right)) : 0',
    to: '0',
  },

  // The papers' rules as they are printed.
  'feret-mean-of-offsets': {
    file: 'domains/progression/progression.ts',
    from: 'offset = addUp(offset, mulUp(coefficient, progression.offset));',
    to: 'offset = addUp(offset, progression.offset / terms.length);',
  },
  'feret-refined-tick': {
    witness: 'delayed_offset.c',
    file: 'domains/progression/progression.ts',
    from: 'Math.max(divUp(offset, gain), offsetPerTick)',
    to: 'Math.max(offset, offsetPerTick)',
  },
  'feret-tuple-without-gain': {
    file: 'domains/progression/progression.ts',
    from: 'makeProgression(magnitude, 1, 0, 1, 0)',
    to: 'makeProgression(magnitude, 0, 0, 1, 0)',
  },
  'feret-closed-form': {
    witness: 'double_sums.c',
    file: 'domains/progression/progression.ts',
    from: 'let excess = subUp(p.gainPerTick, 1);',
    to: 'const rest = p.offsetPerTick / (1 - p.gainPerTick);\nif (Number.isFinite(rest)) return p.gain * (p.gainPerTick ** clock * (reached - rest) + rest) + p.offset;\nlet excess = subUp(p.gainPerTick, 1);',
  },
  'mine-sign-in-test': {
    witness: 'related_operands.c',
    file: 'terms/assume.ts',
    from: 'rangeOfForm(subtractForms(left.form, right.form), this.path',
    to: 'rangeOfForm(subtractForms(right.form, left.form), this.path',
  },
  'mine-subtraction': {
    file: 'terms/linearise.ts',
    from: "operator === '+' ? addForms(a, b) : subtractForms(a, b)",
    to: 'addForms(a, b)',
  },
  'chapoutot-absorption': {
    witness: 'absorption.c',
    file: 'domains/slice/law.ts',
    from: '2 * magnitude(small) < least - roundDownTo(type.format, nextDown(least))',
    to: 'magnitude(small) <= unitRoundoff(type.format, "nearest") * magnitude(large)',
  },
  'chapoutot-lost-root': {
    file: 'domains/slope/slope.ts',
    from: 'add(sqrt(g), sqrt(range))',
    to: 'add(g, range)',
  },
  'chapoutot-one-input': {
    file: 'engine/run/frame.ts',
    from: 'return this.builder.opaque(type, value, NO_ORIGINS, FREE_INPUT);',
    to: 'const key = `${type.name} ${value.lo} ${value.hi}`;\nif (!this.literals.has(key)) this.literals.set(key, this.builder.opaque(type, value, NO_ORIGINS, FREE_INPUT));\nreturn this.literals.get(key);',
  },

  // The engine.
  'stale-context': {
    file: 'engine/units/cache.ts',
    from: 'now !== summary : !equalSummaries(now, summary)',
    to: 'now !== summary : false',
  },
  'stale-after-edit': {
    file: 'engine/units/cache.ts',
    from: 'record.callees.every((callee) => catalogue.callee(callee.key) === callee) &&',
    to: '',
  },
  'strong-update': {
    file: 'engine/memory/access.ts',
    from: 'const surely = isSingle(reach);',
    to: 'const surely = true;',
  },
  'shared-state-unseen': {
    file: 'engine/loops/scope.ts',
    from: '(writer !== undefined && writer !== owner)',
    to: 'false',
  },
  'one-tick-short': {
    file: 'engine/loops/loop.ts',
    from: 'Math.floor(ticksLeft(frame, entry, limit) / ticksPerTurn)',
    to: 'Math.max(0, Math.floor(ticksLeft(frame, entry, limit) / ticksPerTurn) - 1)',
  },
  'channel-lost': {
    witness: 'channels.c',
    file: 'engine/run/flow.ts',
    from: 'states: paths.map(',
    to: 'states: paths.slice(0, -1).map(',
  },
  'tuning-lost': {
    witness: 'tunings.c',
    file: 'engine/loops/tunings.ts',
    from: 'return done.flatMap(',
    to: 'return done.slice(1).flatMap(',
  },
  'store-anywhere': {
    witness: 'moving_sum.c',
    file: 'engine/memory/table-reads.ts',
    from: 'sameValue(definition.offset, store.pointer) &&',
    to: '',
  },
  'filter-without-resets': {
    witness: 'filter_reset.c',
    file: 'engine/loops/filters.ts',
    from: '...starts.filter((box) => box.every(({ lo, hi }) => lo <= hi))',
    to: '',
  },
};
