import assert from 'node:assert/strict';
import { TARGET_NAMES } from '../../server/src/ir/directives';
import { expand } from './support';

const NAMES =
  `assert ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg stdatomic stdbool stddef
  stdint stdio stdlib stdnoreturn string tgmath time uchar wchar wctype __fc_builtin alloca fcntl malloc memory strings unistd
  sys/errno sys/param sys/stat sys/time sys/types`.split(/\s+/);

const after = (header, text, forcedTarget = 'arm32') =>
  expand(`#include <${header}>\n@ ${text}`, { forcedTarget }).split('@ ')[1];

describe('built-in headers', () => {
  for (const forcedTarget of TARGET_NAMES) {
    it(`can all be included twice on ${forcedTarget}, and leave no macro of the compiler undefined`, () => {
      const all = NAMES.map((name) => `#include <${name}.h>\n`).join('');
      const once = expand(all, { forcedTarget });
      assert.equal(expand(all + all, { forcedTarget }), once);
      assert.doesNotMatch(once, /__[A-Z\d_]+__/);
    });
  }

  it('size the integers for the target', () => {
    const sizes = (target) => after('inttypes.h', 'UINT16_MAX INT32_MAX SIZE_MAX UINT64_C(1) PRIu32', target);
    assert.equal(sizes('avr'), '0xffffU 0x7fffffffL 0xffffU 1ULL "l" "u"');
    assert.equal(sizes('arm32'), '0xffff 0x7fffffff 0xffffffffU 1ULL "" "u"');
    assert.equal(sizes('x86_64'), '0xffff 0x7fffffff 0xffffffffffffffffUL 1UL "" "u"');
    assert.match(
      expand('#include <stdint.h>', { forcedTarget: 'msp430' }),
      /typedef int int16_t ;.* typedef unsigned long uint32_t ;/,
    );
    assert.deepEqual(
      [after('limits.h', 'CHAR_MAX INT_MAX'), after('limits.h', 'CHAR_MAX INT_MAX', 'avr')],
      ['255 0x7fffffff', '127 0x7fff'],
    );
  });

  it('make a double as narrow as a float on avr', () => {
    assert.deepEqual(
      [after('float.h', 'DBL_MAX'), after('float.h', 'DBL_MAX', 'avr')],
      ['0x1.fffffffffffffp1023', '0x1.fffffep127'],
    );
  });

  it('keep assertions under NDEBUG', () => {
    assert.equal(expand('#define NDEBUG\n#include <assert.h>\nassert(x)'), '__driftbound_assert ( x )');
  });
});
