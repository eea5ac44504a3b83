/** Finds a header that no include path leads to, in ever wider folders around the file that asks for it. */
import { dirname, posix, relative, sep } from 'node:path';
import type { FileSystem } from './file-system';
import { foldersUpFrom, isWithin } from './paths';

/** Such folders hold stand-ins for real headers, which only the code in them should get. */
const STAND_IN_FOLDER =
  /(^|[\\/])(unit_?)?(tests?|testing|mocks?|stubs?|fakes?|examples?|samples?|templates?|demos?)[\\/]/i;

/** The equally near matches for `name`, the likeliest first. */
export function searchHeader(files: FileSystem, root: string, name: string, includedFrom: string): string[] {
  const ending = `/${posix.normalize(name).replace(/^(\.\.\/|\/|[a-z]:\/)+/i, '')}`.replaceAll('/', sep);
  const around = foldersUpFrom(dirname(includedFrom)).filter((folder) => isWithin(root, folder));
  let standIns: string[] = [];
  for (const folder of around.length > 0 ? around : [root]) {
    const tree = files.tree(folder);
    const namesakes = tree.byName.get(posix.basename(name).toLowerCase()) ?? [];
    const anyCase = namesakes.filter(
      (path) => path !== includedFrom && path.toLowerCase().endsWith(ending.toLowerCase()),
    );
    const sameCase = anyCase.filter((path) => path.endsWith(ending));
    const matches = sameCase.length > 0 ? sameCase : anyCase;
    const real = matches.filter((path) => !STAND_IN_FOLDER.test(relative(folder, path)));
    if (real.length > 0) return real;
    if (standIns.length === 0) standIns = matches;
    if (!tree.complete) break;
  }
  return standIns;
}
