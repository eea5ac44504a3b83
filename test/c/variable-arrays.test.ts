import assert from 'node:assert/strict';
import { compileCleanly, named } from './support';

describe('a local array of variable length', () => {
  it('has its size in bytes assigned ahead of its lifetime', () => {
    const { body } = named(compileCleanly('void f(int n) { float a[n][2]; }').functions, 'f');
    const array = body.locals.findIndex(({ name }) => name === 'a');
    const [size, declare] = body.blocks[0].statements.slice(-2);
    assert.deepEqual([size.target.index, size.value.right.value], [body.locals[array].extent, 8]);
    assert.deepEqual([declare.kind, declare.local], ['declare', array]);
  });
});
