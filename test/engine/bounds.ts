/** A test that pins a bound from both sides. */
import { assertExpectations } from '../support/expectations';

export const PRELUDE = `#include <assert.h>
#include <math.h>
#include <stdint.h>
#include <string.h>
// driftbound: input in() in [-1, 1]
// driftbound: input flag() in [0, 1]
extern float in(void);
extern int flag(void);
`;

/** `LIMIT` is proved with the first number and reported with the second. */
export function bounds(name: string, [proved, passed]: number[], source: string) {
  it(name, () => {
    assertExpectations(PRELUDE + source.replaceAll('LIMIT', String(proved)));
    assertExpectations(PRELUDE + source.replace(/LIMIT(.*)/, `${passed}$1 // expect: assertion`));
  });
}
