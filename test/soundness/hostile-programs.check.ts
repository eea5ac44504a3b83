/** A program that is too much for the analysis gets a clear error or a coarser answer, and never reads as proved. */
import assert from 'node:assert/strict';
import { analyse } from '../support/analyse';
import { failingLine, HOSTILE_PROGRAMS } from './hostile-programs';

describe('hostile programs', () => {
  for (const [name, source] of Object.entries(HOSTILE_PROGRAMS)) {
    it(name, () => {
      const { alarms, errors } = analyse(source).report;
      const unclear = errors.filter(({ code }) => code !== 'limit' && code !== 'unsupported');
      assert.deepEqual(
        unclear.map(({ message }) => message),
        [],
      );
      const caught = alarms.some(
        ({ kind, where }) => kind === 'division-by-zero' && where.start.line === failingLine(source),
      );
      assert.ok(caught || errors.length > 0, 'the division reads as proved');
    });
  }
});
