import assert from 'node:assert/strict';
import { onceEach } from '../../server/src/terms/walk';

describe('a walk down from a term', () => {
  it('visits a term once at each depth, and gives what every route would', () => {
    const terms = Array.from({ length: 10 }, (_, id) => ({ id }));
    let visits = 0;
    const routes = onceEach((_term, depth) => {
      visits++;
      return depth === 0 ? 1 : terms.reduce((sum, term) => sum + routes(term, depth - 1), 0);
    });
    assert.deepEqual([routes(terms[0], 6), visits], [10 ** 6, 61]);
  });
});
