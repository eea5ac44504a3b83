import assert from 'node:assert/strict';
import { CFrontEnd } from '../../server/src/c/front-end';
import { Random } from '../support/random';
import { edited } from './edits';
import { checkWellFormed, compile, contents, named, textOf } from './support';

const FILES = {
  'pid.h': `#ifndef PID_H
#define PID_H
#define CLAMP(v, top) ((v) > (top) ? (top) : (v))
#define PORT (*(volatile int *)64)
typedef float T;
struct pid;
enum { AXES = 2 };
T update(struct pid *pid, T error);
struct pid { T gain, sum[AXES]; };
static inline T half(T x) { return x / 2; }
extern int x;
#endif
`,
  'pid.c': `#include "pid.h"
int x = 3;
static const T limits[] = { 1, 2.5f };
// driftbound: input error in [-1, 1]
T update(struct pid *pid, T error) {
  static int calls;
  pid->sum[calls++ % AXES] += CLAMP(error, limits[1]);
  return half(pid->gain * PORT);
}
`,
  'main.c': `#include "pid.h"
// driftbound: input gyro() in [0, 10]
T gyro(void);
static struct pid axes[AXES] = { { 1 }, [1].gain = 2 };
const char *name = "roll";
static int twice(int n) { return 2 * n; }
int main(void) {
  for (;;) {
    switch (twice(x)) { case 1: update(axes, gyro()); break; default: x = sizeof axes; }
    // driftbound: assert x < 100
  }
}
`,
};

describe('the front end after an edit', () => {
  const afterEditing = (name: string, from: string, to: string) => {
    const frontEnd = new CFrontEnd();
    const before = compile(FILES, {}, frontEnd);
    const [earlier, parsed] = [contents(before), frontEnd.tokensParsed];
    const files = { ...FILES, [name]: FILES[name].replace(from, to) };
    const after = compile(files, {}, frontEnd);
    assert.deepEqual(contents(before), earlier, 'the earlier program still describes the earlier text');
    const changed = [...after.functions.values()].filter(({ key, body }) => before.functions.get(key)?.body !== body);
    return { before, after, files, changed: changed.map(({ name }) => name), parsed: frontEnd.tokensParsed - parsed };
  };

  it('parses nothing for a comment, and moves the spans', () => {
    const { before, after, files, changed, parsed } = afterEditing('main.c', 'T gyro', '/* rad/s */ T gyro');
    assert.deepEqual([changed, parsed], [[], 0]);
    const twice = named(after.functions, 'twice');
    assert.equal(textOf(files['main.c'], twice.site(twice.body.blocks[0].statements[0].value.site).span), '2 * n');
    for (const [key, global] of after.globals) {
      for (const part of ['layout', 'initialisers', 'inputs'])
        assert.equal(global[part], before.globals.get(key)[part]);
    }
  });

  it('parses only the body that changed', () => {
    const { changed, parsed } = afterEditing('main.c', '2 * n', '3 * n');
    assert.deepEqual([changed, parsed], [['twice'], '{ return 3 * n ; }'.split(' ').length]);
  });

  it('keeps the bodies whose meaning is the same', () => {
    assert.deepEqual(afterEditing('pid.c', '2.5f', '3.5f').changed, []);
    assert.deepEqual(afterEditing('main.c', '2 * n', '(2 * (n))').changed, []);
    assert.deepEqual(afterEditing('pid.h', '*)64', '*)68').changed, ['update']);
    assert.deepEqual(afterEditing('pid.c', '[-1, 1]', '[-2, 2]').changed, ['update']);
  });

  it('parses a header once for all the files that include it', () => {
    const parsed = (count: number) => {
      const frontEnd = new CFrontEnd();
      compile(
        Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n}.c`, '#include <stdio.h>'])),
        {},
        frontEnd,
      );
      return frontEnd.tokensParsed;
    };
    assert(parsed(5) < 1.1 * parsed(1));
  });

  it('gives what a fresh one does, whatever the edits and wherever it was cancelled', () => {
    const random = new Random(1);
    const below = (limit: number) => random.integer(0, limit - 1);
    const frontEnd = new CFrontEnd();
    let files = FILES;
    for (let turn = 0; turn < Number(process.env.FUZZ_TURNS ?? 300); turn++) {
      const name = random.pick(Object.keys(FILES));
      files = random.chance(0.2)
        ? FILES
        : { ...files, [name]: random.chance(0.2) ? FILES[name] : edited(files[name], below) };
      if (random.chance(0.2)) {
        let polls = below(12);
        const checkpoint = () => assert(polls-- > 0, 'cancelled');
        assert.throws(() => compile(files, { checkpoint }, frontEnd) && assert.fail('cancelled'), /cancelled/);
        continue;
      }
      const program = compile(files, {}, frontEnd);
      assert.deepEqual(contents(program), contents(compile(files)), JSON.stringify(files));
      checkWellFormed(program);
    }
  });
});
