/** JSON with comments, read with the place of every value, so that each fault is shown where it is written. */
import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { nearest, quoted } from '../ir/directives';
import type { Written } from '../ir/program';
import type { Problem, Span } from '../ir/source';

export type { Node };

const SYNTAX_FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'keys and text need double quotes',
  InvalidEscapeCharacter: 'a backslash must be doubled; in a path, write / instead',
  InvalidUnicode: 'a backslash must be doubled; in a path, write / instead',
  InvalidCharacter: 'a tab or other control character stands in a string',
  PropertyNameExpected: 'expected a key in double quotes',
  CloseBraceExpected: 'expected `}`',
  CloseBracketExpected: 'expected `]`',
  ColonExpected: 'expected `:`',
  CommaExpected: 'expected `,`',
  ValueExpected: 'expected a value',
  EndOfFileExpected: 'expected the end of the file',
  UnexpectedEndOfString: 'a string is not closed',
  UnexpectedEndOfComment: 'a comment is not closed',
};

/** A file with more faults than this is not a configuration, and more would only bury the first. */
const MAX_PROBLEMS = 50;

export class JsonReader {
  readonly problems: Problem[] = [];
  /** As much as could be read. Undefined for an empty file. */
  readonly root: Node | undefined;
  /** Counts the faults that are not listed, too. */
  protected faultCount = 0;
  /** After a syntax error, other faults are likely to be its echoes. */
  private readonly broken: boolean = false;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {
    const errors: ParseError[] = [];
    try {
      this.root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.reject({ offset: 0, length: 1 }, 'This JSON is nested too deeply to be read.');
    }
    const first = errors.at(0);
    if (!first) return;
    this.reject(
      first,
      `This is not valid JSON: ${SYNTAX_FAULTS[printParseErrorCode(first.error)] ?? 'a number is malformed'}.`,
    );
    this.broken = true;
  }

  span({ offset, length }: Pick<Node, 'offset' | 'length'>): Span {
    return { file: this.file, start: offset, end: offset + length };
  }

  reject(at: Pick<Node, 'offset' | 'length'>, message: string): void {
    this.faultCount++;
    if (!this.broken && this.problems.length < MAX_PROBLEMS)
      this.problems.push({ span: this.span(at), message, code: 'directive' });
  }

  /** The keys and values of an object, in the order written. */
  entries(node: Node): [key: Written<string>, value: Node][] {
    return (node.children ?? []).flatMap(({ children = [] }) =>
      children.length === 2
        ? [[{ value: String(children[0].value), span: this.span(children[0]) }, children[1]] as [Written<string>, Node]]
        : [],
    );
  }

  /** The values of an object that may have only `keys`, each once. `expected` describes the object. */
  object<Key extends string>(node: Node, keys: readonly Key[], expected: string): Partial<Record<Key, Node>> {
    const values: Partial<Record<Key, Node>> = {};
    if (node.type !== 'object') {
      this.reject(node, expected);
      return values;
    }
    for (const [written, value] of this.entries(node)) {
      const at = { offset: written.span.start, length: written.span.end - written.span.start };
      const key = keys.find((each) => each === written.value);
      if (key === undefined)
        this.reject(at, `Unknown key ${quoted(written.value)}. Did you mean \`${nearest(written.value, keys)}\`?`);
      else if (values[key]) this.reject(at, `The key \`${key}\` is given twice.`);
      else values[key] = value;
    }
    return values;
  }

  /** One value may stand for a list of one. */
  items(node: Node | undefined): readonly Node[] {
    return node?.type === 'array' ? (node.children ?? []) : node ? [node] : [];
  }

  string(node: Node | undefined, key: string): Written<string> | null {
    if (!node) return null;
    const value = node.type === 'string' ? String(node.value).trim() : '';
    if (value !== '') return { value, span: this.span(node) };
    this.reject(node, `\`${key}\` takes text in double quotes, not ${this.shown(node)}.`);
    return null;
  }

  strings(node: Node | undefined, key: string): Written<string>[] {
    return this.items(node).flatMap((item) => this.string(item, key) ?? []);
  }

  /** A string's value, or anything else as it is written, which keeps every digit of a 64-bit number. */
  scalar(node: Node): string {
    return node.type === 'string' ? String(node.value) : this.text.slice(node.offset, node.offset + node.length);
  }

  shown(node: Node): string {
    return node.type === 'array'
      ? 'a list'
      : node.type === 'object'
        ? 'an object'
        : quoted(this.text.slice(node.offset, node.offset + node.length));
  }
}
