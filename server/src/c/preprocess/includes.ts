/** Finds the file that an `#include` names, and remembers every answer of the host that the result rests on. */
import { dirname, isAbsolute, join, normalize } from 'node:path';
import { builtInHeaderPath, readBuiltInHeader } from '../headers/headers';
import type { ReadResult, SourceHost, SourceUnit } from '../sources';
import { type PpToken, spell } from './pp-token';

export interface HeaderName {
  /** With forward slashes. */
  readonly name: string;
  readonly angled: boolean;
}

export function parseHeaderName(tokens: readonly PpToken[]): HeaderName | null {
  const written = tokens.at(0)?.kind === 'string' ? tokens[0].text : spell(tokens);
  const match = /^"(.+)"$|^<([^>]+)>/.exec(written);
  return match && { name: (match[1] ?? match[2]).replace(/\\+/g, '/'), angled: written.startsWith('<') };
}

export interface Found {
  readonly path: string;
  readonly content: Exclude<ReadResult, { kind: 'missing' }>;
  /** Where `#include_next` goes on, in the list of folders. */
  readonly nextFolder: number;
}

function sameContent(left: ReadResult, right: ReadResult): boolean {
  if (left.kind === 'text') return right.kind === 'text' && left.text === right.text;
  return left.kind === 'missing'
    ? right.kind === 'missing'
    : right.kind === 'unreadable' && left.reason === right.reason;
}

/** What a unit asked of the host. While the answers stand, so does the unit. */
export class HostAnswers {
  readonly reads = new Map<string, ReadResult>();
  readonly searches: { readonly name: string; readonly from: string; readonly path: string | null }[] = [];

  stillHold(host: SourceHost): boolean {
    for (const [path, content] of this.reads) if (!sameContent(content, host.read(path))) return false;
    return this.searches.every(({ name, from, path }) => host.findHeader(name, from) === path);
  }
}

export class IncludeResolver {
  readonly answers = new HostAnswers();
  private readonly folders: readonly string[];
  private readonly firstAngledFolder: number;
  private readonly resolved = new Map<string, Found | null>();

  constructor(
    unit: SourceUnit,
    private readonly host: SourceHost,
  ) {
    const quoteFolders = unit.quoteIncludePaths ?? [];
    this.folders = [...quoteFolders, ...new Set(unit.includePaths)];
    this.firstAngledFolder = quoteFolders.length;
  }

  read(path: string): ReadResult {
    let content = this.answers.reads.get(path);
    if (!content) this.answers.reads.set(path, (content = this.host.read(path)));
    return content;
  }

  /** `fromFolder` is given for `#include_next`. With `guess`, the workspace is the last resort. */
  resolve(header: HeaderName, includer: string, fromFolder: number | null, guess: boolean): Found | null {
    const key = [header.name, header.angled, dirname(includer), fromFolder, guess].join('\0');
    let found = this.resolved.get(key);
    if (found === undefined) {
      found = this.search(header, includer, fromFolder) ?? (guess ? this.guess(header.name, includer) : null);
      this.resolved.set(key, found);
    }
    return found;
  }

  private search({ name, angled }: HeaderName, includer: string, fromFolder: number | null): Found | null {
    if (isAbsolute(name)) return this.open(normalize(name), 0);
    const beside =
      !angled && fromFolder === null && isAbsolute(includer) && this.open(join(dirname(includer), name), 0);
    if (beside) return beside;
    const builtIn = builtInHeaderPath(name);
    const { folders } = this;
    for (let index = Math.max(fromFolder ?? 0, angled ? this.firstAngledFolder : 0); index < folders.length; index++) {
      const found = this.open(join(folders[index], name), index + 1);
      if (found && !(builtIn && this.belongsToToolchain(folders[index]))) return found;
    }
    const text = builtIn && readBuiltInHeader(builtIn);
    return builtIn && text !== null
      ? { path: builtIn, content: { kind: 'text', text }, nextFolder: folders.length }
      : null;
  }

  /** A toolchain's standard headers hide `assert` and `isnan` behind its internals, so ours replace them. */
  private belongsToToolchain(folder: string): boolean {
    const has = (name: string) => this.read(join(folder, name)).kind !== 'missing';
    return (has('stdio.h') && has('stdlib.h')) || (has('stddef.h') && has('stdarg.h'));
  }

  private guess(name: string, from: string): Found | null {
    const path = this.host.findHeader(name, from);
    this.answers.searches.push({ name, from, path });
    return path === null ? null : this.open(path, 0);
  }

  private open(path: string, nextFolder: number): Found | null {
    const content = this.read(path);
    return content.kind === 'missing' ? null : { path, content, nextFolder };
  }
}
