import assert from 'node:assert/strict';
import { checkLibm } from './libm';

describe('math.h', () => {
  it('holds every result of the C library within its model', () => {
    const { calls, failures } = checkLibm(1000);
    assert.ok(calls > 0);
    assert.deepEqual(failures, []);
  });
});
