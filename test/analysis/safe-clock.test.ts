import assert from 'node:assert/strict';
import fc from 'fast-check';
import { LARGEST_CLOCK, searchSafeClocks } from '../../server/src/analysis/safe-clock';

/** Searches among items that are proved up to their `truth`, or wherever their `proved` says. */
function search(items, baseClock = Infinity) {
  const probes = [];
  const found = searchSafeClocks({
    items,
    baseClock,
    hint: (item) => item.hint ?? null,
    probe(clock, chosen) {
      probes.push({ clock, chosen });
      return chosen.map((item) => ({
        proved: item.proved?.(clock) ?? clock <= item.truth,
        hint: item.laterHint ?? null,
      }));
    },
    unreachedAtZero: (chosen) => chosen.filter((item) => item.unreached),
  });
  const confirmed = (item, clock) => probes.some((probe) => probe.clock === clock && probe.chosen.includes(item));
  return { ...found, probes, confirmed, clocks: items.map((item) => found.byItem.get(item) ?? null) };
}

const clock = fc.double({ min: 0, max: 52, noNaN: true }).map((bits) => Math.floor(2 ** bits) - 1);

describe('the safe-clock search', () => {
  it('gives each finding a confirmed clock within 1%, whatever its estimate', () => {
    const item = fc.record({ truth: fc.oneof(clock, fc.constant(-1)), hint: fc.option(clock) });
    const property = fc.property(fc.array(item, { maxLength: 8 }), fc.boolean(), (items, limited) => {
      const base = limited ? Math.max(0, ...items.map((each) => each.truth)) + 1 : Infinity;
      const { byItem, first, confirmed } = search(items, base);
      for (const each of items) {
        const found = byItem.get(each);
        if (each.truth < 0) assert.equal(found, undefined);
        else assert.ok(found <= each.truth && found >= 0.99 * each.truth && confirmed(each, found), `${found}`);
      }
      if (byItem.size === 0) return assert.equal(first, null);
      assert.equal(byItem.get(first), Math.min(...byItem.values()));
      for (const each of byItem.keys()) assert.ok(confirmed(each, byItem.get(first)));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('takes two probes when the estimate is exact or one too high', () => {
    for (const hint of [2147483646, 2147483647]) {
      const { clocks, probes } = search([{ truth: 2147483646, hint }]);
      assert.deepEqual([clocks, probes.length], [[2147483646], 2]);
    }
  });

  it('uses an estimate that only a probe could give', () => {
    const { clocks, probes } = search([{ truth: 81851, laterHint: 81851 }]);
    assert.deepEqual([clocks, probes.length], [[81851], 4]);
  });

  it('settles all that no limit helps with one probe', () => {
    const { clocks, probes } = search(Array.from({ length: 100 }, () => ({ truth: -1 })));
    assert.deepEqual([new Set(clocks), probes.length], [new Set([null]), 1]);
  });

  it('shares its probes among findings with one cause', () => {
    const alone = search([{ truth: 650000 }]).probes.length;
    assert.equal(search(Array.from({ length: 50 }, () => ({ truth: 650000 }))).probes.length, alone);
  });

  it('stays within its budget, and still answers with confirmed clocks', () => {
    const items = Array.from({ length: 2000 }, (_, index) => ({ truth: Math.floor(1.01 ** index) }));
    const { byItem, probes, confirmed } = search(items);
    assert.ok(probes.length <= 401);
    for (const item of items) assert.ok(byItem.get(item) <= item.truth && confirmed(item, byItem.get(item)));
  });

  it('stops at the largest limit that can be written', () => {
    assert.deepEqual(search([{ truth: 2 ** 63 }]).clocks, [LARGEST_CLOCK]);
  });

  it('does not take an operation that is never reached for one that is proved', () => {
    const items = [
      { truth: 0, unreached: true },
      { truth: 100, hint: 100 },
    ];
    const { clocks, first } = search(items);
    assert.deepEqual([clocks, first], [[null, 100], items[1]]);
  });

  it('lowers the clock of the program when a finding comes back under a smaller limit', () => {
    const items = [
      { truth: 500, hint: 500 },
      { hint: 9000, proved: (limit) => limit <= 300 || limit === 9000 },
    ];
    const { byItem, first } = search(items);
    assert.ok(items[1].proved(byItem.get(first)) && byItem.get(first) >= 297);
  });
});
