/** The open documents, as the client names and edits them. */
import { tmpdir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import type { Position, TextDocumentContentChangeEvent, TextDocumentItem } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import type { DocumentText, Scope } from './messages';
import type { Splice } from './moves';

/** Null for what is not a file. A Windows URI is accepted on any system. */
export function pathOf(uri: string): string | null {
  if (!/^file:/i.test(uri)) return null;
  const { fsPath, path } = URI.parse(uri);
  return resolve(isAbsolute(fsPath) ? fsPath : path);
}

/** An untitled buffer stands in the workspace, so that it finds the headers and the settings there. */
function madeUpPath({ uri, languageId }: TextDocumentItem, folder: string | undefined): string {
  const extension = languageId === 'drift' ? 'drift' : 'c';
  return join(folder ?? join(tmpdir(), 'driftbound'), `${encodeURIComponent(uri)}.${extension}`);
}

/** How much two texts share at each end. A line ending is never split. */
function commonEnds(a: string, b: string): [number, number] {
  const shortest = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shortest && a[head] === b[head]) head++;
  if (a[head - 1] === '\r') head--;
  while (head + tail < shortest && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  if (tail > 0 && a[a.length - tail] === '\n' && [a, b].some((each) => each[each.length - tail - 1] === '\r')) tail--;
  return [head, tail];
}

export class OpenDocument {
  readonly uri: string;
  readonly path: string;
  /** Null until the client has given the settings. */
  scope: Scope | null = null;
  private readonly content: TextDocument;

  constructor(item: TextDocumentItem, firstFolder: string | undefined) {
    this.uri = item.uri;
    this.path = pathOf(item.uri) ?? madeUpPath(item, firstFolder);
    this.content = TextDocument.create(item.uri, item.languageId, item.version, item.text);
  }

  get version(): number {
    return this.content.version;
  }

  get whole(): DocumentText {
    const { uri, path, version, content } = this;
    return { uri, path, version, languageId: content.languageId, text: content.getText() };
  }

  line({ line }: Position): string {
    const range = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
    return this.content.getText(range).replace(/[\r\n]+$/, '');
  }

  /** Returns only what really changed, so that results keep their places when a client sends more than that. */
  edit(changes: readonly TextDocumentContentChangeEvent[], version: number): Splice[] {
    const { content } = this;
    const splices = changes.map((change): Splice => {
      const before = content.getText();
      const ends = 'range' in change && change.range ? [change.range.start, change.range.end] : null;
      const [first, last] = ends?.map((each) => content.offsetAt(each)).sort((a, b) => a - b) ?? [0, before.length];
      const [head, tail] = commonEnds(before.slice(first, last), change.text);
      const [from, to, text] = [first + head, last - tail, change.text.slice(head, change.text.length - tail)];
      const [start, oldEnd] = [content.positionAt(from), content.positionAt(to)];
      TextDocument.update(content, [{ range: { start, end: oldEnd }, text }], version);
      return { from, to, text, move: { start, oldEnd, newEnd: content.positionAt(from + text.length) } };
    });
    TextDocument.update(content, [], version);
    return splices;
  }
}
