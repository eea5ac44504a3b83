/** Every C file under test/cases and test/programs is a test of the verdicts written in it. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { assertExpectations } from '../support/expectations';

for (const folder of ['cases', 'programs']) {
  describe(folder, () => {
    const root = join(__dirname, '..', folder);
    const names = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.c'));
    for (const name of names.sort()) {
      it(name.replaceAll(sep, '/'), () => {
        assertExpectations(readFileSync(join(root, name), 'utf8'), { quiet: name.startsWith('quiet') });
      });
    }
  });
}
