import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { FileSystem, loadFromCommandLine } from '../../server/src/project/project';

/** Call within `describe`. Gives a function that writes files into a new folder, which is removed after the tests. */
export function useFolders() {
  const roots: string[] = [];
  after(() => roots.forEach((root) => rmSync(root, { recursive: true, force: true })));
  return (contents) => {
    const root = realpathSync.native(mkdtempSync(join(tmpdir(), 'mön projet ')));
    roots.push(root);
    const at = (name) => join(root, name);
    const write = (name, content) => {
      mkdirSync(dirname(at(name)), { recursive: true });
      writeFileSync(
        at(name),
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
    };
    for (const [name, content] of Object.entries(contents)) write(name, content);
    const files = new FileSystem();
    const short = (path) => relative(root, path).replaceAll(sep, '/');
    const load = (names: string[] = [], flags = {}) =>
      loadFromCommandLine(files, { cwd: root, files: names, includePaths: [], defines: [], database: null, ...flags });
    const sourcesOf = ({ project }) => project.units.map((unit) => short(unit.file));
    return { root, at, write, files, short, load, sourcesOf };
  };
}
