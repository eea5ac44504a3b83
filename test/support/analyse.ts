/** Analyses sources that exist only in memory. */
import assert from 'node:assert/strict';
import { join, resolve } from 'node:path';
import { Analyser } from '../../server/src/analysis/api';
import { FileSystem, loadFromCommandLine } from '../../server/src/project/project';

export const FOLDER = resolve('/in-memory');
export const pathOf = (name = 'main.c') => join(FOLDER, name);

/** A program that can be edited and analysed again with the same caches. `sources` is a text, or texts by file name. */
export class Workbench {
  texts: Record<string, string> = {};
  /** The functions that the last run really analysed, before its safe-clock search. */
  analysed: string[] = [];
  private files = new FileSystem();
  private analyser = new Analyser();

  load(sources) {
    Object.assign(this.texts, typeof sources === 'string' ? { 'main.c': sources } : sources);
    for (const [name, text] of Object.entries(this.texts)) this.files.setOverlay(pathOf(name), text);
    const names = Object.keys(this.texts);
    const units = names.filter((name) => /\.(c|drift)$/.test(name));
    const files = units.length > 0 ? units : names;
    return loadFromCommandLine(this.files, { cwd: FOLDER, files, includePaths: [], defines: [], database: null });
  }

  /** `search: false` stops before the safe-clock search; the other options are those of `Analyser.analyse`. */
  analyse(sources, { search = true, ...options } = {}) {
    this.analysed = [];
    const onAnalyse = (key) => this.analysed.push(key);
    const analysis = this.analyser.analyse(this.load(sources), { onAnalyse, ...options });
    if (search) analysis.searchSafeClocks();
    return analysis;
  }

  /** Applies a quick fix, and analyses the result. */
  apply(fix) {
    for (const { where, text } of fix.edits) {
      const name = Object.keys(this.texts).find((each) => pathOf(each) === where.file);
      const old = this.texts[name];
      const offset = ({ line, character }) => old.split(/(?<=\n)/, line).join('').length + character;
      this.texts[name] = old.slice(0, offset(where.start)) + text + old.slice(offset(where.end));
    }
    return this.analyse({});
  }
}

export function analyse(sources, options?) {
  return new Workbench().analyse(sources, options);
}

/** The position of the first `needle` in a text; a `|` in the needle marks a place within it. */
export function positionOf(text: string, needle: string) {
  const start = text.indexOf(needle.replace('|', ''));
  assert.ok(start >= 0, `the source has no ${needle}`);
  const lines = text.slice(0, start + Math.max(0, needle.indexOf('|'))).split('\n');
  return { line: lines.length - 1, character: lines.at(-1).length };
}

export const WHOLE_FILE = { start: { line: 0, character: 0 }, end: { line: 1e9, character: 0 } };
