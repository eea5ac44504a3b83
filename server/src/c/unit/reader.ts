/** Reads one unit: first all that is at file scope, then the bodies that are wanted. It parses only what has changed. */
import { TOKENS_PER_CHECKPOINT } from '../limits';
import { compileBody } from '../lower/function';
import { Scope, Slots } from '../meaning/scope';
import { type Binding, externalFunction } from '../meaning/symbols';
import { externalDeclaration, type FunctionHead } from '../parse/external';
import { Findings, Parser } from '../parse/parser';
import { endOfBody } from '../parse/recovery';
import type { Target } from '../targets';
import type { Token } from '../tokens';
import { TypeSystem } from '../types/type-system';
import { isWrittenAt, type Item, itemOf, leadOf, type LoweredBody } from './items';

/** What earlier readings with the same target, and with headers missing or not as now, have left. */
export class SharedItems {
  readonly slots = new Slots();
  /** By their first token, which all the units that include a header share. */
  readonly declarations = new WeakMap<Token, Item>();
}

export interface ReadingOptions {
  readonly target: Target;
  readonly file: string;
  readonly incomplete: boolean;
  readonly shared: SharedItems;
  /** The unit's declarations when it was last read. */
  readonly earlier: readonly Item[];
  /** What our own standard headers declare. */
  readonly library: (name: string) => Binding | undefined;
  readonly checkpoint: () => void;
  /** Called for each declaration or body that is really parsed. */
  readonly onParse: (tokens: number) => void;
}

export interface Definition {
  readonly item: Item;
  readonly head: FunctionHead;
  readonly start: number;
  /** The indexes of its `{`, and after its `}`. */
  readonly open: number;
  readonly end: number;
  readonly closed: boolean;
  /** How the same tokens were last lowered. */
  readonly known: LoweredBody | null;
}

/** Going over a declaration that is known costs about as much as parsing so many tokens. */
const TOKENS_PER_RECALL = 2;

/** After an edit, the declaration that follows it is usually among the next few of the earlier reading. */
const LOOK_AHEAD = 4;

/** Declarations that start alike are told apart by comparing them, so crafted ones must not make that quadratic. */
const MAX_CANDIDATES = 16;

export class UnitReader {
  readonly parser: Parser;
  readonly items: Item[] = [];
  /** The index of each item's first token. */
  readonly starts: number[] = [];
  readonly definitions: Definition[] = [];
  private expected = 0;
  private misses = 0;
  private byLead: Map<number, number[]> | null = null;
  private sinceCheckpoint = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly options: ReadingOptions,
  ) {
    const { target, file, incomplete, library } = options;
    // C23 has `bool`. A vendor's header that is missing would have included the standard types.
    const scope = new Scope(options.shared.slots, (name) =>
      name === 'bool' || (incomplete && name.endsWith('_t')) ? library(name) : undefined,
    );
    const libraryFunction = (name: string) => {
      const found = library(name);
      return found?.kind === 'function' ? externalFunction(name, found.type, found.noReturn) : null;
    };
    const types = new TypeSystem(target, scope.definitionOf);
    const keySuffix = `@${file.replace(/[%#]/g, encodeURIComponent)}`;
    this.parser = new Parser(tokens, { scope, types, keySuffix, incomplete, libraryFunction });
    for (let start = 0; start < tokens.length;) start = this.readItem(start);
  }

  body({ item: declaration, head, start, open, end, closed, known }: Definition): LoweredBody {
    const { parser } = this;
    if (known && parser.scope.replay(known.item.footprint)) return known;
    parser.scope.takeFootprint();
    parser.findings = new Findings(start);
    const { body, sites } = compileBody(parser, head, { first: open, last: end - 1 }, closed);
    parser.findings.recovered ||= !closed;
    const lowered = { item: itemOf(parser, open, end, null), body, sites };
    declaration.lowered = lowered;
    this.parsed(end - open);
    return lowered;
  }

  /** Returns the index after it, and after its body. */
  private readItem(start: number): number {
    if (this.tokens[start].text === ';') return start + 1;
    const item = this.recall(start) ?? this.parse(start);
    this.poll();
    this.items.push(item);
    this.starts.push(start);
    const { head, tokens: own } = item;
    if (!head?.hasBody) return start + own.length;
    const open = start + own.length - 1;
    const known = item.lowered && isWrittenAt(item.lowered.item, this.tokens, open) ? item.lowered : null;
    const { end, closed } = known
      ? { end: open + known.item.tokens.length, closed: true }
      : endOfBody(this.tokens, open);
    this.definitions.push({ item, head, start, open, end, closed, known });
    return end;
  }

  private parse(start: number): Item {
    const { parser, tokens, options } = this;
    parser.findings = new Findings(start);
    parser.seek(start);
    const head = externalDeclaration(parser);
    const end = Math.max(parser.index + (head?.hasBody ? 1 : 0), start + 1);
    // Only a `;` or a `{` shows that the next token had no say in where it ends.
    parser.findings.recovered ||= !head?.hasBody && tokens[end - 1].text !== ';';
    const item = itemOf(parser, start, end, head);
    if (!item.ownedByUnit && tokens[start].file !== options.file) options.shared.declarations.set(tokens[start], item);
    this.parsed(end - start);
    return item;
  }

  private recall(start: number): Item | null {
    const { earlier, shared, file } = this.options;
    for (let index = this.expected; index < Math.min(this.expected + LOOK_AHEAD, earlier.length); index++) {
      if (this.serves(earlier[index], start)) return this.resume(index);
    }
    const token = this.tokens[start];
    const known = token.file === file ? undefined : shared.declarations.get(token);
    if (known && this.serves(known, start)) return known;
    if (earlier.length === 0 || (++this.misses < 2 && !this.byLead)) return null;
    const candidates = this.indexByLead().get(leadOf(this.tokens, start));
    const found = candidates?.find((index) => this.serves(earlier[index], start));
    return found === undefined ? null : this.resume(found);
  }

  private resume(index: number): Item {
    this.expected = index + 1;
    return this.options.earlier[index];
  }

  private serves(item: Item, start: number): boolean {
    return isWrittenAt(item, this.tokens, start) && this.parser.scope.replay(item.footprint);
  }

  private indexByLead(): Map<number, number[]> {
    if (this.byLead) return this.byLead;
    const byLead = (this.byLead = new Map<number, number[]>());
    this.options.earlier.forEach(({ tokens }, index) => {
      const lead = leadOf(tokens, 0);
      const known = byLead.get(lead);
      if (!known) byLead.set(lead, [index]);
      else if (known.length < MAX_CANDIDATES) known.push(index);
    });
    return byLead;
  }

  private parsed(count: number): void {
    this.options.onParse(count);
    this.poll(count);
  }

  /** A large unit takes a while even when all of it is recalled, and an editor's question must not wait for that. */
  poll(count = TOKENS_PER_RECALL): void {
    if ((this.sinceCheckpoint += count) < TOKENS_PER_CHECKPOINT) return;
    this.sinceCheckpoint = 0;
    this.options.checkpoint();
  }
}
