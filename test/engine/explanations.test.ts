import assert from 'node:assert/strict';
import { analyse } from '../support/analyse';

describe('an alarm', () => {
  it('leads from an input with a range, through the calls, to the operation', () => {
    const [alarm] = analyse(`// driftbound: input period() in [0, 20]
      int period(void), elapsed, rate;
      static void divide(void) { rate = 1000 / elapsed; }
      int main(void) {
        elapsed = period();
        divide();
      }`).report.alarms;
    assert.deepEqual(
      alarm.related.map(({ where, message }) => [where.start.line, message]),
      [
        [4, 'The input `period()` enters here.'],
        [5, '`main` calls `divide` here.'],
      ],
    );
  });
});
