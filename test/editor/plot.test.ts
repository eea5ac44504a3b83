import assert from 'node:assert/strict';
import { boundAxis, clockAxis, short, timeTicks } from '../../client/src/plot/axes';
import { page } from '../../client/src/plot/page';

const LINE = {
  title: 'count',
  formula: '|count| ≤ clock',
  points: [0, 500, 1000].map((clock) => ({ clock, bound: clock })),
  logClock: false,
  logBound: false,
  limit: { value: 900, label: 'limit of T' },
  maxClock: 1000,
  safeClock: 900,
  tickRate: 1,
  safeClockText: '900 ticks',
  maxClockText: '1,000 ticks',
};

const html = (plot) => page({ plot, stale: false }, 'plot.css', 'https://own');

describe('the plot', () => {
  it('marks the limit, the safe clock and the maximum clock at their places', () => {
    assert.match(html(LINE), /<line class="safe" x1="90.00%"/);
    assert.match(html(LINE), /<line class="maximum" x1="100.00%"/);
    assert.match(html(LINE), /limit of T: 900/);
  });

  it('puts round times on the axis of the clock', () => {
    assert.deepEqual(timeTicks(LINE, clockAxis(LINE))[1], { at: 30, label: '5 min' });
  });

  it('spaces decades evenly on a log scale', () => {
    const { ticks } = clockAxis({ ...LINE, logClock: true });
    assert.deepEqual(
      ticks.map(({ at, label }) => `${label} ${Math.round(at)}`),
      ['1 0', '10 33', '100 67', '1,000 100'],
    );
  });

  it('draws the extremes of double, and a plot with no points', () => {
    const limit = { value: Number.MAX_VALUE, label: 'limit of double' };
    const extremes = [0, 1e-300, Number.MAX_VALUE].map((bound, clock) => ({ clock, bound }));
    for (const points of [extremes, []]) {
      for (const log of [false, true]) {
        const plot = { ...LINE, limit, points, logBound: log, logClock: log };
        assert.doesNotMatch(html(plot), /NaN|Infinity|undefined/);
        assert.ok(boundAxis(plot).ticks.length >= 2);
      }
    }
  });

  it('prints short numbers', () => {
    assert.deepEqual([0, 0.25, 1500, 1e6, 2147483647, 1e-7, 1e20].map(short), [
      '0',
      '0.25',
      '1,500',
      '1e6',
      '2.15e9',
      '1e-7',
      '1e20',
    ]);
  });

  it('allows no script, and keeps source text as text', () => {
    const text = '"><b>x</b>';
    const drawn = html({ ...LINE, title: text, formula: text, limit: { value: 1, label: text } });
    assert.match(drawn, /content="default-src 'none';[^"]* style-src https:\/\/own"/);
    assert.doesNotMatch(drawn, /<b>|<script|style=/);
  });
});
