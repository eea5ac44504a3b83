/** A view of the files for one analysis. It reads each file once, and remembers what was asked of it. */
import { basename, posix, relative, sep } from 'node:path';
import { readBuiltInHeader } from '../c/headers/headers';
import type { ReadResult, SourceHost } from '../c/sources';
import type { Span } from '../ir/source';
import type { FileSystem, Tree } from './file-system';
import { searchHeader } from './header-search';
import { isWithin, pathKey } from './paths';

/** A choice among headers of one name, which the proof takes on trust. */
export interface HeaderGuess {
  readonly span: Span;
  readonly message: string;
}

export class Snapshot implements SourceHost {
  /** The folder in which headers are looked for. Loading the project sets it. */
  root = '';
  private readonly contents = new Map<string, ReadResult>();
  private readonly asked = new Set<string>();
  private readonly soughtNames = new Set<string>();
  private readonly walkedFolders = new Set<string>();
  private readonly guessByHeader = new Map<string, HeaderGuess>();

  constructor(readonly files: FileSystem) {}

  /** Every path read or found missing so far. */
  get dependencies(): ReadonlySet<string> {
    return new Set(this.contents.keys());
  }

  get guesses(): readonly HeaderGuess[] {
    return [...this.guessByHeader.values()];
  }

  read(path: string): ReadResult {
    let content = this.contents.get(path);
    if (!content) {
      const builtIn = readBuiltInHeader(path);
      content = builtIn === null ? this.files.read(path) : { kind: 'text', text: builtIn };
      this.contents.set(path, content);
      this.asked.add(pathKey(path));
    }
    return content;
  }

  findHeader(name: string, includedFrom: string): string | null {
    this.soughtNames.add(posix.basename(name).toLowerCase());
    const matches = searchHeader(this.files, this.root, name, includedFrom);
    if (matches.length > 1 && !this.guessByHeader.has(matches[0])) this.noteGuess(name, includedFrom, matches);
    return matches.at(0) ?? null;
  }

  /** The files under a folder from which sources are taken. */
  sourceTree(folder: string): Tree {
    this.walkedFolders.add(folder);
    return this.files.tree(folder);
  }

  /** Whether creating, changing or deleting the file or folder at `path` may change the analysis. */
  dependsOn(path: string): boolean {
    if (this.asked.has(pathKey(path)) || this.soughtNames.has(basename(path).toLowerCase())) return true;
    if (/\.c$/i.test(path)) return [...this.walkedFolders].some((folder) => isWithin(folder, path));
    if (this.soughtNames.size + this.walkedFolders.size > 0 && this.files.isFolder(path)) return true;
    const asFolder = pathKey(path) + sep;
    return [...this.asked].some((each) => each.startsWith(asFolder));
  }

  private noteGuess(name: string, file: string, matches: readonly string[]): void {
    const includer = this.read(file);
    const start =
      includer.kind === 'text' ? Math.max(includer.text.indexOf(`"${name}"`), includer.text.indexOf(`<${name}>`)) : -1;
    const [chosen, other] = matches.map((path) => relative(this.root, path).replaceAll(sep, '/'));
    const others = matches.length > 2 ? `${other} or ${matches.length - 2} more` : other;
    this.guessByHeader.set(matches[0], {
      span: start < 0 ? { file, start: 0, end: 0 } : { file, start, end: start + name.length + 2 },
      message: `\`${name}\` is taken to be ${chosen}, not ${others}. To choose, add its folder to "include" in driftbound.json.`,
    });
  }
}
