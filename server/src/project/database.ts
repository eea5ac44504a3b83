/** Reads `compile_commands.json`. The compiler that it names is never run. */
import { dirname } from 'node:path';
import { quoted } from '../ir/directives';
import type { Problem } from '../ir/source';
import { looksLikeWindows, splitCommand } from './command-words';
import { type CompilerFlags, readFlags } from './compiler-flags';
import { JsonReader } from './json-reader';
import { foldersUpFrom, isWithin, pathKey, resolveWritten } from './paths';
import type { Snapshot } from './snapshot';

/** For one command. Response files may name each other, and so form a loop. */
const MAX_RESPONSE_FILES = 32;

interface Entry {
  readonly file: string;
  readonly directory: string;
  readonly command: string | readonly string[];
  readonly windows: boolean;
  /** `file` as the JSON spells it, to find where a fault is. */
  readonly written: string;
}

interface Parsed {
  /** The C files, by `pathKey`. A file built twice has its first command. */
  readonly entries: ReadonlyMap<string, Entry>;
  readonly problems: readonly Problem[];
}

function isWords(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((word) => typeof word === 'string');
}

function toEntry(item: unknown, folder: string): Entry | null {
  const { file, directory = '.', command, arguments: words } = (item ?? {}) as Record<string, unknown>;
  const given = isWords(words) ? words : command;
  if (typeof file !== 'string' || typeof directory !== 'string' || (typeof given !== 'string' && !isWords(given)))
    return null;
  const base = resolveWritten(folder, directory);
  const windows = /^[a-z]:|\\/i.test(directory) || file.includes('\\');
  return { file: resolveWritten(base, file), directory: base, command: given, windows, written: JSON.stringify(file) };
}

function parse(file: string, text: string): Parsed {
  const fault = (message: string): Problem => ({ span: { file, start: 0, end: 1 }, message, code: 'directive' });
  const entries = new Map<string, Entry>();
  let items: unknown;
  try {
    items = JSON.parse(text);
  } catch {
    const { problems } = new JsonReader(file, text);
    return {
      entries,
      problems:
        problems.length > 0
          ? problems
          : [fault('This is not plain JSON: it is empty, or has a comment or a trailing comma.')],
    };
  }
  if (!Array.isArray(items))
    return { entries, problems: [fault('A compilation database must be a list of commands.')] };
  const problems: Problem[] = [];
  items.forEach((item: unknown, index) => {
    const entry = toEntry(item, dirname(file));
    if (!entry) problems[0] ??= fault(`Entry ${index + 1} needs "directory", "file", and "command" or "arguments".`);
    else if (/\.c$/i.test(entry.file) && !entries.has(pathKey(entry.file))) entries.set(pathKey(entry.file), entry);
  });
  return { entries, problems };
}

export class Database {
  private readonly entries: Parsed['entries'];
  private readonly reported = new Set<string>();
  private readonly text: string;

  constructor(
    private readonly host: Snapshot,
    private readonly file: string,
    private readonly problems: Problem[],
  ) {
    const content = host.read(file);
    const text = (this.text = content.kind === 'text' ? content.text : '[]');
    if (content.kind === 'unreadable') this.reject('', `The file cannot be read: ${content.reason}.`);
    const parsed = host.files.parseOnce(content, () => parse(file, text));
    this.entries = parsed.entries;
    problems.push(...parsed.problems);
  }

  get sources(): string[] {
    return Array.from(this.entries.values(), (entry) => entry.file);
  }

  /** A file with no entry, such as a header, borrows the flags of the nearest file under `root` that has one. */
  flagsFor(file: string, root: string): CompilerFlags | null {
    const entry =
      this.entries.get(pathKey(file)) ??
      this.entries.get(pathKey(this.host.files.realPath(file))) ??
      this.nearest(file, root);
    if (!entry) return null;
    const words = typeof entry.command === 'string' ? this.split(entry.command, entry) : entry.command;
    return readFlags(
      this.withResponseFiles(words, entry, { left: MAX_RESPONSE_FILES }),
      entry.directory,
      (path) => this.host.read(path).kind !== 'missing',
    );
  }

  private nearest(file: string, root: string): Entry | undefined {
    const sibling = this.entries.get(pathKey(file.replace(/\.h$/, '.c')));
    if (sibling) return sibling;
    for (const folder of foldersUpFrom(dirname(file)).filter((each) => isWithin(root, each))) {
      for (const entry of this.entries.values()) if (isWithin(folder, entry.file)) return entry;
    }
    return undefined;
  }

  private split(command: string, entry: Entry): readonly string[] {
    const words = splitCommand(command, entry.windows || looksLikeWindows(command));
    if (!words) this.reject(entry.written, `A quote is never closed in the command for ${entry.written}.`);
    return words ?? [];
  }

  private withResponseFiles(words: readonly string[], entry: Entry, allowance: { left: number }): string[] {
    return words.flatMap((word) => {
      if (!word.startsWith('@')) return word;
      const content = this.host.read(resolveWritten(entry.directory, word.slice(1)));
      if (content.kind === 'text' && allowance.left-- > 0)
        return this.withResponseFiles(this.split(content.text, entry), entry, allowance);
      const reason =
        content.kind === 'unreadable'
          ? content.reason
          : content.kind === 'missing'
            ? 'it does not exist'
            : `one command may use ${MAX_RESPONSE_FILES} at most`;
      this.reject(entry.written, `The response file ${quoted(word.slice(1))} cannot be read: ${reason}.`);
      return [];
    });
  }

  /** The fault is shown where `written` first stands. */
  private reject(written: string, message: string): void {
    if (this.reported.has(message)) return;
    this.reported.add(message);
    const start = this.text.indexOf(written);
    const span = start < 0 ? { start: 0, end: 0 } : { start, end: start + written.length };
    this.problems.push({ span: { file: this.file, ...span }, message, code: 'directive' });
  }
}
