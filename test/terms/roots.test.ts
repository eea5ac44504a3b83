/** Approximate roots against the bits that a real run computes. */
import assert from 'node:assert/strict';
import { analyse } from '../support/analyse';
import { Random } from '../support/random';

const single = Math.fround;
const literal = (x: number) => `${x.toExponential(9)}f`;

function halved(x: number, constant: number, sign: number): number {
  const [bits] = new Int32Array(Float32Array.of(x).buffer);
  return new Float32Array(Int32Array.of(constant + sign * (bits >> 1)).buffer)[0];
}

describe('an approximate root', () => {
  it('has products that hold what real runs give, at every scale', () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const sign = random.pick([-1, 1]);
      const constant = (sign < 0 ? 0x5f3759df : 0x1fbd1df5) + random.integer(-3e6, 3e6);
      const exponent = random.pick([-149, -130, -126, -40, 0, 60]);
      const [least, most] = [exponent === -149 ? 0 : 2 ** exponent, 2 ** (exponent + 30)];
      const products = Array.from({ length: 4000 }, (_, index) => {
        const x = index === 0 ? least : single(2 ** random.between(exponent, exponent + 30));
        const y = halved(x, constant, sign);
        return sign < 0 ? single(single(single(0.5 * x) * y) * y) : single(y * y);
      });
      const source = `#include <assert.h>
        #include <math.h>
        // driftbound: input in() in [${least}, ${most}]
        float in(void); int look(void);
        int main(void) {
          float x = fabsf(in());
          union { float f; int i; } y = { x };
          y.i = ${constant} ${sign < 0 ? '-' : '+'} (y.i >> 1);
          float product = ${sign < 0 ? '0.5f * x * ' : ''}y.f * y.f;
          if (look()) assert(product > ${literal(Math.min(...products))});
          if (look()) assert(product < ${literal(Math.max(...products))});
        }`;
      const { alarms, errors } = analyse(source, { search: false }).report;
      assert.deepEqual([errors, alarms.map(({ kind }) => kind)], [[], ['assertion', 'assertion']], source);
    }
  });
});
