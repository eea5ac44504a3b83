import assert from 'node:assert/strict';
import fc from 'fast-check';
import { poleText } from '../../server/src/analysis/wording/numbers';
import { formula } from '../../server/src/analysis/wording/progression';
import { ticks } from '../../server/src/analysis/wording/quantities';
import { boundAt, makeProgression } from '../../server/src/domains/progression/progression';

describe('a formula of the clock', () => {
  it('is linear, nearly linear or geometric', () => {
    assert.equal(formula('x', makeProgression(2, 1, 0, 1, 0.5)), '|x| ≤ 2 + 0.5·clock');
    assert.equal(formula('x', makeProgression(0, 1, 0, 1 + 2 ** -24, 1)), '|x| ≤ clock·(1 + 5.97e-8)^clock');
    assert.equal(formula('x', makeProgression(1, 1, 0, 1.25, 1)), '|x| ≤ 5·1.25^clock');
  });

  it('is never below the bound that it stands for', () => {
    const size = fc.oneof(fc.constant(0), fc.double({ min: 1e-6, max: 1e6, noNaN: true }));
    const gainPerTick = fc.oneof(
      fc.constant(1),
      fc.double({ min: -50, max: -4, noNaN: true }).map((bits) => 1 + 2 ** bits),
    );
    const property = fc.property(fc.tuple(size, size, size, gainPerTick, size), fc.nat(5000), (parts, clock) => {
      const progression = makeProgression(...parts);
      const written = formula('x', progression).slice('|x| ≤ '.length).replaceAll('·', '*').replace('^', '**');
      const value = new Function('clock', `return ${written}`)(clock);
      assert.ok(value >= boundAt(progression, clock) * (1 - 1e-11), written);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

describe('a time', () => {
  it('is rounded down, in a unit that suits it', () => {
    assert.equal(ticks(2147483646, 100), '2,147,483,646 ticks (248 days at 100 Hz)');
    assert.equal(ticks(7199, 1), '7,199 ticks (1.9 hours at 1 Hz)');
    assert.equal(ticks(1, 20000), '1 tick (50 microseconds at 20000 Hz)');
  });
});

describe('a pole', () => {
  it('has the digits that show on which side of 1 it is', () => {
    assert.equal(poleText({ real: 1.0000012, imaginary: 1e-17 }), '1.0000012');
    assert.equal(poleText({ real: 0.75, imaginary: -0.370809924 }), '0.75 ± 0.3708i');
  });
});
