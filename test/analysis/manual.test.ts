/** What the manual says to write has the effect that it promises. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ALARM_KINDS, NOTE_KINDS } from '../../server/src/engine/contract';
import { analyse } from '../support/analyse';

const page = (name) => readFileSync(join(__dirname, '../../docs', name), 'utf8').replaceAll('\r\n', '\n');
const blocks = (text, language) =>
  [...text.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map((match) => match[1]);

const PRELUDE = '#include <math.h>\n#include <stdbool.h>\n#include <stdint.h>\n// driftbound: max-clock 1e9\n';

/** The fixes are shown without the ranges of their float parameters. */
function withRanges(source) {
  const unbounded = [...source.matchAll(/(?<=[(,] ?float )\w+(?=[,)])/g)].filter(
    ([name]) => !source.includes(`input ${name}`),
  );
  return unbounded.map(([name]) => `// driftbound: input ${name} in [-1e6, 1e6]\n`).join('') + source;
}

describe('the manual', () => {
  const alarms = page('alarms.md');

  it('has a place for the link of every diagnostic', () => {
    for (const code of [...ALARM_KINDS, ...NOTE_KINDS, 'unbounded-input', 'unused-ignore'])
      assert.ok(alarms.includes(`# ${code}\n`), code);
    for (const code of ['syntax', 'missing-header', 'directive', 'unsupported', 'limit', 'link', 'internal'])
      assert.ok(alarms.includes(`id="${code}"`), code);
  });

  for (const source of blocks(alarms, 'c')) {
    it(`gives a fix that is proved: ${/(\w+)\(/.exec(source)[1]}`, () => {
      assert.deepEqual(analyse(PRELUDE + withRanges(source)).report.diagnostics, []);
    });
  }

  it('gives the safe clock of its model', () => {
    const { clock } = analyse({ 'law.drift': blocks(page('model-language.md'), 'drift')[0] }).report;
    assert.ok(clock.safeClock > 198_000 && clock.safeClock < 200_000, clock.text);
  });
});
