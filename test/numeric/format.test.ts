import assert from 'node:assert/strict';
import { formatBound, formatValue } from '../../server/src/numeric/format';
import { EMPTY, fullRange, makeValue } from '../../server/src/numeric/value';
import { anyFloat, anySample, check, DOUBLE, FLOAT, FLOAT_TYPES, int, toType, trials } from './samples';

const read = (text: string) => Number(text.replace('inf', 'Infinity'));

describe('printing', () => {
  it('rounds a bound outward, by less than its last digit', () => {
    trials(6000, (random) => {
      const x = anyFloat(random, DOUBLE);
      const [down, up] = [read(formatBound(x, 'down')), read(formatBound(x, 'up'))];
      check(down <= x && x <= up, 'inward', { x, down, up });
      const ordinary = Math.abs(x) > 1e-300 && Math.abs(x) < 1e308;
      check(!ordinary || up - down <= 1.0001e-5 * Math.abs(x), 'too wide', { x, down, up });
    });
  });

  it('shows a range that, read in its own type, holds every member', () => {
    trials(4000, (random) => {
      const type = random.pick(FLOAT_TYPES);
      const { value, members } = anySample(random, type);
      const text = formatValue(value, type);
      const [, lo, hi = lo] = /^\[?([^\s,]+)(?:, ([^\]]+)\])?/.exec(text)!;
      const gap = read(/at least (\S+)/.exec(text)?.[1] ?? '0');
      for (const x of members.map(Number)) {
        const within = toType(type, read(lo)) <= x && x <= toType(type, read(hi)) && Math.abs(x) >= gap;
        check(Number.isNaN(x) ? text.includes('NaN') : within, 'not shown', { value, x, text });
      }
    });
  });

  it('writes values as a programmer would', () => {
    assert.equal(formatValue(makeValue(0, Math.fround(0.1)), FLOAT), '[0, 0.1]');
    assert.equal(formatValue(makeValue(-1 / 3, 1 / 3), DOUBLE), '[-0.333334, 0.333334]');
    assert.equal(formatValue(fullRange(FLOAT), FLOAT), '[-inf, inf] or NaN');
    assert.equal(formatValue(fullRange(int(64, false)), int(64, false)), '[0, 18446744073709551615]');
    assert.equal(formatValue(makeValue(-8, 8, false, 1), int(32)), '[-8, 8], never 0');
    assert.equal(formatValue(makeValue(0, 12, false, 0, 4), int(32)), '[0, 12] in steps of 4');
    assert.equal(formatValue(EMPTY, FLOAT), 'no value');
  });
});
