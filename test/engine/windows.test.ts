/** Moving sums of integers, in the ways that they are written and miswritten. */
import { assertExpectations } from '../support/expectations';
import { bounds, PRELUDE } from './bounds';

function movingSum(type: string, length: number, update: string) {
  return `
    uint16_t buffer[${length}];
    ${type} total;
    int main(void) {
      for (int at = 0; ; at = (at + 1) % ${length}) {
        uint16_t sample = 1000 * flag();
        ${update}
        assert(total <= LIMIT);
      }
    }`;
}

describe('a moving sum is bounded', () => {
  const ONE_SUM = 'total += sample - buffer[at]; buffer[at] = sample;';
  const UPDATES = {
    'in one sum': ONE_SUM,
    'with the new entry read back': 'total -= buffer[at]; buffer[at] = sample; total += buffer[at];',
    'with the sample added first': 'total += sample; total -= buffer[at]; buffer[at] = sample;',
    'when some samples are skipped': `if (flag()) { ${ONE_SUM} }`,
    'after a reset': `if (flag()) { memset(buffer, 0, sizeof buffer); total = 0; } ${ONE_SUM}`,
  };
  for (const [name, update] of Object.entries(UPDATES))
    for (const type of ['int32_t', 'uint32_t'])
      bounds(`${name}, in ${type}`, [10_000, 9999], movingSum(type, 10, update));

  bounds('over hundreds of entries', [200_000, 199_999], movingSum('uint32_t', 200, ONE_SUM));
});

describe('a total gets an alarm', () => {
  const FAULTS = {
    'if a sample may not be stored': 'total += sample - buffer[at]; if (flag()) buffer[at] = sample;',
    'if it is stored elsewhere': 'total += sample - buffer[at]; buffer[at & 6] = sample;',
    'if the buffer cannot hold it': 'total += 70 * sample - buffer[at]; buffer[at] = 70 * sample;',
    'if only the buffer is cleared':
      'if (flag()) memset(buffer, 0, sizeof buffer); total += sample - buffer[at]; buffer[at] = sample;',
    'if a narrow difference wraps': 'total += (uint16_t)(sample - buffer[at]); buffer[at] = sample;',
  };
  for (const [name, update] of Object.entries(FAULTS)) {
    it(name, () => {
      const source = movingSum('uint32_t', 8, update).replace('LIMIT);', '1000000); // expect: assertion');
      assertExpectations(PRELUDE + source);
    });
  }
});
