/** What the parts of the parser share: the tokens, the names in view, and what has been found so far. */
import type { IntType } from '../../ir/types';
import { type Complaint, Fault, type Range } from '../fault';
import { MAX_INITIAL_VALUES } from '../limits';
import type { Scope } from '../meaning/scope';
import type { Anchor, FunctionSymbol, StaticObject } from '../meaning/symbols';
import type { Cases, Label } from '../meaning/tree';
import type { Extent } from '../meaning/variable-arrays';
import { countInWords, MAX_PROBLEMS } from '../preprocess/limits';
import type { Token } from '../tokens';
import type { TypeSystem } from '../types/type-system';
import type { CType } from '../types/types';
import { Cursor } from './cursor';

/** What making and catching a fault costs. */
const STEPS_PER_FAULT = 4000;

export interface UnitContext {
  readonly scope: Scope;
  readonly types: TypeSystem;
  /** Makes the key of a static name unique to the unit. */
  readonly keySuffix: string;
  /** A header is missing, which is then the likely cause of a name that is not declared. */
  readonly incomplete: boolean;
  /** A function of the standard library, as our own headers declare it. */
  libraryFunction(name: string): FunctionSymbol | null;
}

/** A function or an object that the program must hold, because the code at `token` refers to it. */
export interface Use {
  readonly symbol: FunctionSymbol | StaticObject;
  readonly token: number;
  called: boolean;
}

/** What reading one declaration or body yields, besides bindings and code. */
export class Findings {
  readonly complaints: Complaint[] = [];
  readonly anchors: Anchor[] = [];
  uses: Map<string, Use> | null = null;
  /** It has a key that holds the unit's name, so another unit cannot share it. */
  ownedByUnit = false;
  /** What was read depends on more than its own tokens and names. */
  recovered = false;
  /** The key of what is being defined, from which those of its static locals and compound literals are made. */
  owner = '';
  private keys: Map<string, number> | null = null;

  constructor(readonly start: number) {}

  use(symbol: FunctionSymbol | StaticObject, token: number, called = false): void {
    if (symbol.kind === 'object' && symbol.anchor && symbol.state !== 'declared') return;
    const known = (this.uses ??= new Map<string, Use>()).get(symbol.key);
    if (known) known.called ||= called;
    else this.uses.set(symbol.key, { symbol, token, called });
  }

  privateKey(name: string): string {
    const count = (this.keys ??= new Map<string, number>()).get(name) ?? 0;
    this.keys.set(name, count + 1);
    return `${this.owner}.${name}${count === 0 ? '' : `.${count}`}`;
  }
}

export interface FunctionContext {
  readonly name: string;
  readonly returns: CType;
  /** While a `}` is missing, the blocks that are open are taken to close at the end. */
  readonly closed: boolean;
  readonly labels: Map<string, Label>;
  readonly jumps: { readonly label: Label; readonly at: Range }[];
  loops: number;
  /** The innermost `switch`, and the type of its value. */
  selection: { readonly cases: Cases; readonly type: IntType; readonly values: Set<bigint> } | null;
}

export class Parser extends Cursor {
  readonly scope: Scope;
  readonly types: TypeSystem;
  findings = new Findings(0);
  /** Null outside a function's body. */
  enclosing: FunctionContext | null = null;
  /** The lengths of variable arrays that have been read, and whose evaluation has no place yet. */
  readonly extents: Extent[] = [];

  /** How often a name that is not declared has been met. */
  undeclaredNames = 0;
  /** How many assignments have been read. */
  sideEffects = 0;
  private initialValues = 0;

  constructor(
    tokens: readonly Token[],
    readonly unit: UnitContext,
  ) {
    super(tokens);
    this.scope = unit.scope;
    this.types = unit.types;
  }

  countValues(count: number): void {
    if (this.initialValues + count > MAX_INITIAL_VALUES) {
      throw new Fault(
        this.here,
        `This file has more than ${countInWords(MAX_INITIAL_VALUES)} initial values.`,
        'limit',
      );
    }
    this.initialValues += count;
  }

  complain(at: Range, message: string, code: Complaint['code'] = 'syntax'): void {
    const { complaints } = this.findings;
    if (complaints.length <= MAX_PROBLEMS) complaints.push({ at, code, message });
  }

  /** For what a missing header explains. That header is then the one problem. */
  complainUnlessIncomplete(at: Range, message: string): void {
    if (!this.unit.incomplete) this.complain(at, message);
  }

  /** Reports what ended a whole declaration or body, even if that is a fault of our own. */
  abandon(error: unknown, at: Range): void {
    const cause = error instanceof Error ? error.message : String(error);
    const message = `This was not analysed, because of an internal error: ${cause}`;
    this.report(error instanceof Fault ? error : new Fault(at, message, 'internal'), 0, 0);
  }

  /** Reports a fault within a declaration or body, and undoes what it left open. Anything else goes on its way. */
  recover(error: unknown, nesting: number, scopeDepth: number): void {
    if (!(error instanceof Fault)) throw error;
    if (this.isExhausted) throw this.exhaustion();
    this.report(error, nesting, scopeDepth);
  }

  private report(error: Fault, nesting: number, scopeDepth: number): void {
    this.steps += STEPS_PER_FAULT;
    this.findings.recovered ||= error.code === 'limit';
    if (error.code === 'syntax') this.complainUnlessIncomplete(error.at, error.message);
    else this.complain(error.at, error.message, error.code);
    this.nesting = nesting;
    this.extents.length = 0;
    this.scope.leaveTo(scopeDepth);
  }
}
