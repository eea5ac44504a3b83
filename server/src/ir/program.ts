/** A linked program, whatever language it was written in. */
import type { Rounding } from '../numeric/formats';
import type { Body, Expression, InputRange } from './code';
import type { Problem, Site, SiteId, Span } from './source';
import type { Layout } from './types';

export interface FunctionDefinition {
  /** The name, made unique for a static one. Keys do not change when code moves, and hold no `#`. */
  readonly key: string;
  readonly name: string;
  /** The same object for as long as the function's meaning is unchanged, which makes re-analysis cheap. */
  readonly body: Body;
  /** Has external linkage. */
  readonly exported: boolean;
  /** Defined in an analysed file rather than in a header that it includes. */
  readonly inMainFile: boolean;
  readonly interruptHandler: boolean;
  readonly span: Span;
  readonly nameSpan: Span;
  readonly siteCount: number;
  site(id: SiteId): Site;
}

export interface FunctionDeclaration {
  readonly name: string;
  readonly span: Span;
  readonly noReturn: boolean;
  /** From `input f() in [low, high]`. It holds even where the function has a body. */
  readonly input?: { readonly low: number | bigint; readonly high: number | bigint };
}

export interface Initialiser {
  /** In bits. */
  readonly offset: number;
  /** A constant, or an address built of `address`, `function`, `advance` and `convert`. It has no sites. */
  readonly value: Expression;
}

/** A global, a static local, a string literal or a compound literal at file scope. */
export interface Global {
  readonly key: string;
  readonly name: string;
  readonly layout: Layout;
  /** What is not listed is zero. Null where the contents are unknown: only declared, or `__no_init`. */
  readonly initialisers: readonly Initialiser[] | null;
  readonly readOnly: boolean;
  readonly exported: boolean;
  readonly inputs: readonly InputRange[];
  readonly span: Span;
}

/** An `input` directive on a memory-mapped register; `offset` is its address in bits. */
export type RegisterInput = InputRange;

export interface Written<Value> {
  readonly value: Value;
  /** The whole directive. */
  readonly span: Span;
}

/** A number of ticks, or a time that needs the tick rate. */
export type ClockLimit = { readonly ticks: number } | { readonly seconds: number };

export interface WrittenSettings {
  readonly maxClock?: Written<ClockLimit>;
  readonly tickRate?: Written<number>;
  readonly rounding?: Written<Rounding>;
}

export interface Ignore {
  readonly kinds: readonly string[];
  readonly reason: string;
  readonly span: Span;
}

export interface Program {
  readonly functions: ReadonlyMap<string, FunctionDefinition>;
  /** Every function that is called or has its address taken, with or without a body, by key. */
  readonly declarations: ReadonlyMap<string, FunctionDeclaration>;
  readonly globals: ReadonlyMap<string, Global>;
  readonly registers: readonly RegisterInput[];
  readonly settings: WrittenSettings;
  readonly ignores: readonly Ignore[];
  readonly problems: readonly Problem[];
}
