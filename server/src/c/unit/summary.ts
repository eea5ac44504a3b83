/** What one unit gives to the linker, with its positions. */
import type { FunctionDeclaration, FunctionDefinition, Global } from '../../ir/program';
import type { Problem, Span } from '../../ir/source';
import type { Layout } from '../../ir/types';

import type { FunctionSymbol, StaticObject } from '../meaning/symbols';
import { MAX_PROBLEMS } from '../preprocess/limits';
import { firstFrom } from '../preprocess/relex';
import type { Directive, Token } from '../tokens';
import { innermostElement } from '../types/types';
import { type Input, type InputDirective, type Rejection, resolveInput, type Surroundings } from './inputs';
import type { Item } from './items';
import { Positions } from './positions';
import type { Definition, UnitReader } from './reader';
import type { Stream } from './stream';

/** Of several definitions of one name, the linker keeps the strongest. Two strong ones conflict. */
export const [DECLARED, WEAK, TENTATIVE, STRONG] = [0, 1, 2, 3];

export interface Candidate<Value> {
  readonly value: Value;
  readonly strength: number;
}

export interface UnitSummary {
  readonly functions: readonly Candidate<FunctionDefinition>[];
  readonly globals: readonly Candidate<Global>[];
  readonly declarations: ReadonlyMap<string, FunctionDeclaration>;
  /** The keys of the functions that are called by name. */
  readonly called: ReadonlySet<string>;
  readonly inputs: readonly Input[];
  readonly rejectedInputs: readonly (Rejection & { readonly span: Span })[];
  readonly directives: readonly Directive[];
  readonly problems: readonly Problem[];
  readonly incomplete: boolean;
}

const NO_INPUTS: Global['inputs'] = [];

function spanOf({ file, start, end }: Token): Span {
  return { file, start, end };
}

/** GCC lets the initialiser of a static struct give its flexible member a length. */
function withFlexibleMember(layout: Layout, { initialisers }: StaticObject): Layout {
  const field = layout.kind === 'record' ? layout.fields.at(-1) : undefined;
  const last = initialisers?.at(-1);
  if (layout.kind !== 'record' || field?.layout.kind !== 'array' || field.layout.bits > 0) return layout;
  const { element } = field.layout;
  if (!last || last.offset < field.offset || element.bits === 0) return layout;
  const length = Math.floor((last.offset - field.offset) / element.bits) + 1;
  const filled = { ...field, layout: { ...field.layout, length, bits: length * element.bits } };
  const bits = Math.max(layout.bits, field.offset + filled.layout.bits);
  return { kind: 'record', bits, fields: [...layout.fields.slice(0, -1), filled] };
}

class Summariser {
  readonly functions: Candidate<FunctionDefinition>[] = [];
  readonly globals: Candidate<Global>[] = [];
  readonly declarations = new Map<string, FunctionDeclaration>();
  readonly called = new Set<string>();
  readonly inputs: Input[] = [];
  readonly rejectedInputs: (Rejection & { span: Span })[] = [];
  readonly problems: Problem[] = [];
  private readonly tokens: readonly Token[];
  private readonly positions: Positions;
  /** Where the functions, and the objects that are only declared, have their names. */
  private readonly nameTokens = new Map<string, Token>();
  private readonly unscoped = new Map<string, FunctionSymbol | StaticObject>();
  private readonly usedObjects = new Set<string>();
  /** Functions of headers wait here until something refers to them. */
  private readonly unused = new Map<string, Definition>();
  private readonly wanted: Definition[] = [];

  constructor(
    private readonly reader: UnitReader,
    private readonly stream: Stream,
    private readonly file: string,
  ) {
    this.tokens = stream.tokens;
    this.positions = new Positions(stream.tokens);
    const { items, starts, definitions } = reader;
    for (const definition of definitions) {
      const { symbol, offset } = definition.head;
      const current = this.current(symbol);
      if (current.anchor !== symbol.anchor) continue;
      const optional = !current.exported && !current.interrupt && this.tokens[definition.start + offset].file !== file;
      if (optional) this.unused.set(current.key, definition);
      else this.wanted.push(definition);
    }
    items.forEach((item, index) => this.declared(item, starts[index]));
    items.forEach((item, index) => this.noted(item, starts[index]));
    for (const definition of this.wanted) this.define(definition);
    for (const directive of stream.directives) if (directive.kind === 'input') this.input(directive);
  }

  /** The function as its last declaration has it. */
  private current(symbol: FunctionSymbol): FunctionSymbol {
    const found = symbol.anchor && this.reader.parser.scope.peek(symbol.anchor.slot);
    return found?.kind === 'function' && found.key === symbol.key ? found : symbol;
  }

  private declared({ anchors }: Item, start: number): void {
    this.reader.poll();
    for (const anchor of anchors) {
      const symbol = this.reader.parser.scope.peek(anchor.slot);
      if ((symbol?.kind !== 'object' && symbol?.kind !== 'function') || symbol.anchor !== anchor) continue;
      const token = this.tokens[start + anchor.offset];
      if (symbol.kind === 'object' && symbol.state !== 'declared') this.addGlobal(symbol, token);
      else this.nameTokens.set(symbol.key, token);
    }
  }

  private noted({ complaints, uses }: Item, start: number): void {
    this.reader.poll(uses.length);
    for (const { at, code, message } of complaints) {
      if (this.problems.length > MAX_PROBLEMS) break;
      const last = Math.min(start + at.last, this.tokens.length - 1);
      const { span } = this.positions.locate(Math.min(start + at.first, last), last);
      if (this.problems.length < MAX_PROBLEMS) this.problems.push({ span, code, message });
      else
        this.problems.push({
          span,
          code: 'limit',
          message: `There are more than ${MAX_PROBLEMS} errors; the rest are not listed.`,
        });
    }
    for (const { symbol, token, called } of uses) {
      const { key } = symbol;
      if (called) this.called.add(key);
      if (symbol.kind === 'function' ? this.declarations.has(key) : this.usedObjects.has(key)) continue;
      if (symbol.exported && !symbol.anchor) this.unscoped.set(key, symbol);
      const name = this.nameTokens.get(key) ?? this.tokens[start + token];
      if (symbol.kind === 'object') {
        this.usedObjects.add(key);
        this.addGlobal(symbol, name);
        continue;
      }
      this.declarations.set(key, { name: symbol.name, span: spanOf(name), noReturn: this.current(symbol).noReturn });
      const definition = this.unused.get(key);
      if (definition) this.wanted.push(definition);
    }
  }

  private addGlobal(symbol: StaticObject, token: Token): void {
    const { key, name, type, exported, state } = symbol;
    // A tentative array of no length has one element.
    const sized =
      state === 'tentative' && type.kind === 'array' && type.length === null && !this.reader.parser.unit.incomplete;
    const layout = withFlexibleMember(this.reader.parser.types.layoutOf(sized ? { ...type, length: 1 } : type), symbol);
    const { const: readOnly = false, volatile } = innermostElement(type);
    const { initialisers } = symbol;
    const value = {
      key,
      name,
      layout,
      initialisers,
      readOnly: readOnly && !volatile,
      exported,
      inputs: NO_INPUTS,
      span: spanOf(token),
    };
    const weak = symbol.weak || !exported || this.stream.weak.has(name);
    this.globals.push({
      value,
      strength: state === 'declared' ? DECLARED : weak ? WEAK : state === 'tentative' ? TENTATIVE : STRONG,
    });
  }

  private define(definition: Definition): void {
    const { tokens, stream } = this;
    const { head, start, end } = definition;
    const { key, name, exported, weak, interrupt } = this.current(head.symbol);
    const lowered = this.reader.body(definition);
    const { body, sites } = lowered;

    this.noted(lowered.item, start);
    const nameSpan = spanOf(tokens[start + head.offset]);
    const [first, last] = [tokens[start], tokens[end - 1]];
    const { file } = nameSpan;
    const span = {
      file,
      start: first.file === file ? Math.min(first.start, nameSpan.start) : nameSpan.start,
      end: last.file === file ? Math.max(last.end, nameSpan.end) : nameSpan.end,
    };
    const value: FunctionDefinition = {
      key,
      name,
      body,
      exported,
      inMainFile: file === this.file,
      interruptHandler: interrupt || stream.handlers.has(name),
      span,
      nameSpan,
      siteCount: sites.count,
      site: sites.locator(this.positions, start, nameSpan),
    };
    this.functions.push({ value, strength: weak || !exported || stream.weak.has(name) ? WEAK : STRONG });
  }

  private input(directive: InputDirective): void {
    const { unit } = this.reader.parser;
    const inSource = directive.position < this.tokens.length;
    const places = inSource ? [this.surroundings(directive.position)] : this.functionsTaking(directive);
    const outcomes = places.map((around) => resolveInput(directive, unit, around, this.unscoped));
    const inputs = outcomes.filter((outcome) => 'subject' in outcome);
    this.inputs.push(...inputs);
    const [first] = outcomes;
    if (inputs.length === 0 && 'message' in first) this.rejectedInputs.push({ ...first, span: directive.span });
  }

  /** The function whose declaration holds `position`, or starts there. */
  private surroundings(position: number): Surroundings | null {
    const { items, starts } = this.reader;
    const item = items[firstFrom(starts, position + 1, (start) => start) - 1] as Item | undefined;
    if (!item?.head) return null;
    const isLowered = !this.unused.has(item.head.symbol.key) || this.declarations.has(item.head.symbol.key);
    const objects = isLowered ? (item.lowered?.item.uses.map(({ symbol }) => symbol) ?? []) : [];
    const prefix = `${item.head.symbol.key}.`;
    return {
      head: item.head,
      statics: objects.filter((each) => each.kind === 'object' && each.key.startsWith(prefix)) as StaticObject[],
    };
  }

  /** The configuration stands above no function, so a name that is no global means every parameter of that name. */
  private functionsTaking({ subject }: InputDirective): (Surroundings | null)[] {
    const root = subject.find(({ kind }) => kind === 'identifier')?.text ?? '';
    if (this.reader.parser.scope.findInFile(root)) return [null];
    const heads = this.wanted
      .map(({ head }) => head)
      .filter((head) => head.parameters.some(({ name }) => name === root));
    return heads.length > 0 ? heads.map((head) => ({ head, statics: [] })) : [null];
  }
}

export function summarise(reader: UnitReader, stream: Stream, file: string, earlier: readonly Problem[]): UnitSummary {
  const { functions, globals, declarations, called, inputs, rejectedInputs, problems } = new Summariser(
    reader,
    stream,
    file,
  );
  return {
    functions,
    globals,
    declarations,
    called,
    inputs,
    rejectedInputs,
    directives: stream.directives,
    problems: [...earlier, ...stream.problems, ...problems],
    incomplete: reader.parser.unit.incomplete,
  };
}
