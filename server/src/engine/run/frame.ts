/** The analysis of one unit: a function, with the calls that are expanded in place. Its terms never leave it. */
import type { Progression } from '../../domains/progression/progression';
import type { Refiner } from '../../domains/refinement';
import { createRefiner } from '../../domains/refiner';
import type { InputRange } from '../../ir/code';
import { NO_SITE, type SiteId } from '../../ir/source';
import type { ScalarType } from '../../ir/types';
import type { NumberType } from '../../numeric/formats';
import { boundedRange, isConstant, type Value } from '../../numeric/value';
import { TermBuilder } from '../../terms/builder';
import { hasOrigin, NO_ORIGINS, origin, type TermOrigin } from '../../terms/origins';
import { emptyPath, type Path } from '../../terms/path';
import { ANYWHERE, anyValue, OUTSIDE } from '../../terms/pointers';
import { valueOf } from '../../terms/ranges';
import type { Definition, Term } from '../../terms/term';
import type { Location, Origin } from '../contract';
import { Log } from '../findings/log';
import { progressionOf } from '../loops/growth';
import type { Loan } from '../loops/loans';
import type { Scope } from '../loops/scope';
import type { Share } from '../loops/windows';
import type { TableRead } from '../memory/table-reads';
import { Cells, type CellSource } from '../memory/cells';
import { EXTERNAL, nameOf, type Cell, type MemoryObject } from '../memory/objects';
import type { Summary } from '../memory/summary';
import type { Callee } from '../program/catalogue';
import type { Loop } from '../program/order';
import type { Routine } from '../program/routine';
import type { Footprint } from '../units/footprint';
import type { Request, Strategy, UnitRecord } from '../units/record';
import type { Context } from './context';

/** One running call. */
export interface Activation {
  readonly routine: Routine;
  readonly locals: readonly MemoryObject[];
  readonly caller: Activation | null;
  /** The calls that lead here from the frame's own function. */
  readonly calls: readonly Location[];
  /** Nothing is known of its arguments or of memory, so it stands for every deeper call of its recursion. */
  readonly general: boolean;
  /** It is called from one place only, and so are its callers. */
  readonly sole: boolean;
  /** Every call that it makes is expanded in place. */
  readonly flat: boolean;
}

/** Marks an input that nothing in the program constrains. */
export const FREE_INPUT: Definition = { kind: 'opaque', sources: [] };

/** For an origin whose first read is found later, by its name. */
export const NOWHERE: Location = { function: '', site: NO_SITE };

/** An integer this narrow, as from an ADC, has a meaningful range of its own. */
const WIDEST_MEANINGFUL_BITS = 16;

/** Past this many steps, and so many more for each of its own, a function gets a coarse answer. */
const STEPS_BEFORE_HURRY = 200_000;
const PASSES_BEFORE_HURRY = 60;

/** With more doubts than this, finer invariants would not change what the user has to do next. */
const FLOOD = 1000;
const HASTE_IN_A_FLOOD = 4;

/** Once so much care has left alarms standing, the rest of a function's are taken as they come. */
const MOST_WASTED_STEPS = 100_000;
export const REFINEMENTS_PER_STEP = 3;
/** For the invariants of one function's loops: some tenths of a second. */
const MOST_REFINEMENT_IN_LOOPS = 150_000;

export class Frame implements CellSource {
  readonly unit: Callee;
  readonly builder: TermBuilder;
  readonly cells: Cells;
  log = new Log();
  running: Activation | null = null;
  block = 0;
  /** The loops that are being solved, outermost first. */
  readonly scopes: Scope[] = [];
  /** These, and those that are being unrolled. */
  openLoops = 0;
  /** An endless loop that starts now is the clock. */
  awaitsClock = false;
  /** Steps taken here, and those with the steps of called units added, whether cached or not. */
  steps = 0;
  cost = 0;
  /** In all passes, those of called units included. */
  doubts = 0;
  recursiveCalls = 0;
  /** Some loop might gain from having its first turn apart, or from not being unrolled. */
  wantsPeeling = false;
  wantsRolling = false;
  /** Some filter has a few tunings; and the objects that hold the state of several channels. */
  hasTunings = false;
  readonly channels = new Set<string>();
  /** Into how many parts the runs have been split, of which one is in hand. */
  parts = 1;
  solvedLoops = 0;
  /** The work of the costly domains, in their own measure. */
  refinement = 0;
  readonly start = emptyPath();
  readonly progressions = new Map<Term, Progression>();
  /** For each cell, the assignment that computes it from the state of a loop. */
  readonly updates = new Map<Cell, Location>();
  /** Terms that an unproved check has cut short. */
  readonly doubted = new Set<Term>();
  /** Functions that share their state with other code, and so are expanded in place. */
  readonly transparent = new Set<string>();
  /** Inputs that have a range. They are looked up only to explain an alarm, so they need not travel with each term. */
  readonly inputs = new Map<Term, Omit<Origin, 'kind'>>();
  readonly shares = new Map<Term, Share>();
  readonly loans = new Map<Term, Loan>();
  readonly tooLongToUnroll = new Set<Loop>();
  readonly lastWrites = new Map<Loop, ReadonlyMap<Cell, Summary>>();
  /** Constants and addresses, so that each has one term. */
  readonly literals = new Map<object, Term>();
  readonly tableReads = new Map<Term | Cell, TableRead[]>();
  /** Kept only for an observer: what this function gives, and which of its terms other units gave. */
  readonly outputs = new Map<Cell, Term>();
  readonly unitOutputs = new Map<Term, { readonly record: UnitRecord; readonly cell: Cell }>();
  private ownRefiner: Refiner | null = null;
  private reported = 0;

  constructor(
    readonly context: Context,
    readonly request: Request,
    readonly footprint: Footprint,
    readonly strategy: Strategy,
    /** The function whose facts are wanted. */
    readonly observed: Routine | null,
  ) {
    const { rounding, disabled } = context;
    this.unit = request.callee;
    this.builder = new TermBuilder({
      rounding,
      linearForms: !disabled.has('linear-forms'),
      guards: !disabled.has('polyhedra') ? 'all' : disabled.has('octagons') ? 'none' : 'unit',
      partitioning: !disabled.has('partitioning'),
    });
    this.cells = new Cells(this.builder, this);
  }

  get activation(): Activation {
    if (this.running === null) throw new Error('no function is running');
    return this.running;
  }

  get refiner(): Refiner {
    return (this.ownRefiner ??= createRefiner(this.builder, this.context.disabled, (work) => {
      this.refinement += work;
      this.context.effort.spend(work / REFINEMENTS_PER_STEP);
    }));
  }

  get mayRefineLoops(): boolean {
    return this.strategy.targets !== null && this.refinement < MOST_REFINEMENT_IN_LOOPS && !this.hurried;
  }

  get hurried(): boolean {
    if (this.context.hurried) return true;
    const allowed = STEPS_BEFORE_HURRY + PASSES_BEFORE_HURRY * this.unit.size;
    return (
      this.steps + this.footprint.work >
      (this.doubts > FLOOD + this.unit.size / 16 ? allowed / HASTE_IN_A_FLOOD : allowed)
    );
  }

  get careful(): boolean {
    return this.request.careful && !this.hurried && this.footprint.wasted < MOST_WASTED_STEPS + this.unit.size;
  }

  /** Passes on the steps taken since the last time. It may throw, to cancel. */
  report(): void {
    const taken = this.steps - this.reported;
    this.reported = this.steps;
    this.cost += taken;
    this.context.effort.spend(taken);
  }

  at(site: SiteId): Location {
    return { function: this.activation.routine.key, site };
  }

  callee(key: string): Callee {
    const callee = this.context.catalogue.callee(key);
    this.footprint.callees.add(callee);
    return callee;
  }

  object(base: string): MemoryObject | null {
    const object = this.context.catalogue.object(base);
    if (object !== null) this.footprint.objects.add(object);
    return object;
  }

  input(type: ScalarType, value: Value): Term {
    return this.builder.opaque(type, value, NO_ORIGINS, FREE_INPUT);
  }

  /** A value from a source with a stated range. */
  bounded(type: NumberType, { low, high }: Pick<InputRange, 'low' | 'high'>, source: Omit<Origin, 'kind'>): Term {
    const term = this.input(type, boundedRange(type, low, high));
    if (!isConstant(term.value)) this.inputs.set(term, source);
    return term;
  }

  /** Any value of the type, from a source that has no stated range. */
  unbounded(
    type: ScalarType,
    source: Pick<TermOrigin, 'name' | 'source' | 'location'>,
    pointer: typeof OUTSIDE | typeof ANYWHERE,
  ): Term {
    const meaningful =
      source.name === '' || type.kind === 'pointer' || (type.kind === 'int' && type.bits <= WIDEST_MEANINGFUL_BITS);
    const origins = meaningful ? NO_ORIGINS : [origin({ kind: 'unbounded-input', ...source })];
    const term = this.builder.opaque(
      type,
      anyValue(type, pointer),
      origins,
      source.source === 'uninitialised' ? undefined : FREE_INPUT,
    );
    if (meaningful && type.kind === 'int' && (source.source === 'call' || source.source === 'volatile'))
      this.inputs.set(term, source);
    return term;
  }

  termFor(
    type: ScalarType,
    { value, origins, progression }: Summary,
    definition?: Definition,
    carried?: boolean,
  ): Term {
    const term = this.builder.opaque(type, value, origins, definition, carried);
    if (progression !== null) this.progressions.set(term, progression);
    return term;
  }

  summarise(term: Term, path: Path): Summary {
    const { origins } = term;
    return {
      value: valueOf(term, path),
      origins,
      progression: hasOrigin(origins, 'growing') ? progressionOf(term, this.progressions) : null,
    };
  }

  fromCaller(cell: Cell): Term {
    const summary = this.footprint.read(cell);
    return summary === null ? this.unknown(cell, 'clobbered', EXTERNAL) : this.termFor(cell.type, summary);
  }

  unknown(cell: Cell, cause: 'uninitialised' | 'clobbered', exposure: number): Term {
    const { kind, declared } = cell.object;
    const source =
      kind === 'pointee' ? 'parameter' : cause === 'uninitialised' ? cause : exposure === EXTERNAL ? 'global' : 'other';
    const trusted = source === 'parameter' || source === 'global';
    return this.unbounded(
      cell.type,
      { name: nameOf(cell), source, location: declared ?? NOWHERE },
      trusted ? OUTSIDE : ANYWHERE,
    );
  }
}
