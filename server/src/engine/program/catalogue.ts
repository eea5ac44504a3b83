/**
 * One program's functions and objects. Whatever is unchanged since the program before is the very same
 * object, so a cached result is current exactly when all that it used is still in the catalogue.
 */
import { isDeepStrictEqual } from 'node:util';
import type { Body } from '../../ir/code';
import type { FunctionDeclaration, Global, Program } from '../../ir/program';
import type { Entry } from '../contract';
import { components } from '../graph';
import { ADDRESSED, EXTERNAL, GLOBAL, MemoryObject, parseLocalBase } from '../memory/objects';
import { driverBody, driverKey, functionsOf } from './driver';
import { Ownership } from './ownership';
import { Routine } from './routine';
import { rootOf, walkExpression } from './walk';

/** A function as its callers see it. The traits include those of all that it may call. */
export interface Callee {
  readonly key: string;
  readonly name: string;
  readonly routine: Routine | null;
  readonly input: FunctionDeclaration['input'];
  readonly noReturn: boolean;
  /** With every call expanded once. */
  readonly size: number;
  readonly ticks: boolean;
  readonly hasEndlessLoop: boolean;
  readonly hasEffects: boolean;
  /** It may well make all memory unknown: it holds code that was not understood, or a recursion. */
  readonly clobbers: boolean;
  readonly recursive: boolean;
  readonly hasOneCaller: boolean;
}

/** Sizes double at each level of a call tree; beyond this they only say "large". */
const LARGEST_SIZE = 1e9;

export class Catalogue {
  /** Counts the programs that the engine has seen. */
  readonly serial: number;
  readonly ownership: Ownership;
  size = 0;
  /** Interrupt handlers, and functions handed to code that is not in view. */
  readonly handlers: string[] = [];
  private readonly routines = new Map<string, Routine>();
  private readonly callees = new Map<string, Callee>();
  private readonly globals = new Map<string, MemoryObject>();
  private readonly addressedGlobals = new Set<string>();
  private readonly addressedFunctions = new Set<string>();
  private readonly earlier: {
    routines: ReadonlyMap<string, Routine>;
    callees: ReadonlyMap<string, Callee>;
    globals: ReadonlyMap<string, MemoryObject>;
  };

  constructor(
    readonly program: Program,
    readonly entry: Entry,
    previous: Catalogue | null,
  ) {
    this.serial = (previous?.serial ?? 0) + 1;
    // Only the tables are kept, so that catalogues do not form a chain.
    this.earlier = {
      routines: previous?.routines ?? new Map(),
      callees: previous?.callees ?? new Map(),
      globals: previous?.globals ?? new Map(),
    };
    for (const [key, { body, interruptHandler }] of program.functions) {
      const routine = this.addRoutine(key, body);
      this.size += routine.size;
      for (const each of routine.addressedGlobals) this.addressedGlobals.add(each);
      for (const each of routine.addressedFunctions) this.addressedFunctions.add(each);
      if (interruptHandler) this.addHandler(key);
      for (const handed of routine.handedOver) if (!program.functions.has(handed.to)) this.addHandler(handed.key);
    }
    const inInitialisers: string[] = [];
    for (const { initialisers } of program.globals.values())
      if (initialisers !== null) this.noteAddresses(initialisers, inInitialisers);
    this.ownership = new Ownership(
      this.routines,
      [...functionsOf(entry), ...this.handlers],
      [...this.addressedFunctions, ...inInitialisers],
    );
    for (const keys of components(program.functions.keys(), (key) => this.calleesOf(key))) this.addCallees(keys);
  }

  callee(key: string): Callee {
    if (!this.callees.has(key)) this.addCallees([key]);
    return this.callees.get(key) as Callee;
  }

  driver(entry: Entry): Callee {
    const key = driverKey(entry);
    if (!this.routines.has(key)) this.addRoutine(key, this.earlier.routines.get(key)?.body ?? driverBody(entry));
    return this.callee(key);
  }

  routine(key: string): Routine | undefined {
    return this.routines.get(key);
  }

  /** Null for a base that is no object, such as a function. */
  object(base: string): MemoryObject | null {
    const known = this.globals.get(base);
    if (known !== undefined) return known;
    const global = this.program.globals.get(base);
    if (global !== undefined) return this.addGlobal(global);
    const local = parseLocalBase(base);
    return (local && this.routines.get(local.key)?.locals(local.depth)[local.index]) ?? null;
  }

  /** These functions and all that may call them. */
  withCallers(keys: Iterable<string>): Set<string> {
    const found = new Set(keys);
    for (const group of components(this.routines.keys(), (key) => this.calleesOf(key))) {
      if (group.some((key) => found.has(key) || this.calleesOf(key).some((callee) => found.has(callee)))) {
        for (const key of group) found.add(key);
      }
    }
    return found;
  }

  private addRoutine(key: string, body: Body): Routine {
    const earlier = this.earlier.routines.get(key);
    const same = earlier !== undefined && (earlier.body === body || isDeepStrictEqual(earlier.body, body));
    const routine = same ? earlier : new Routine(key, body);
    this.routines.set(key, routine);
    return routine;
  }

  private addHandler(key: string): void {
    if (this.program.functions.has(key) && !this.handlers.includes(key)) this.handlers.push(key);
  }

  private noteAddresses(initialisers: NonNullable<Global['initialisers']>, globals: string[]): void {
    for (const { value } of initialisers) {
      if (value.kind === 'integer' || value.kind === 'float') continue;
      walkExpression(value, {
        place: () => undefined,
        expression: (expression) => {
          if (expression.kind === 'function') this.addressedFunctions.add(expression.key);
          const root = expression.kind === 'address' ? rootOf(expression.place) : null;
          if (root?.kind !== 'global') return;
          this.addressedGlobals.add(root.key);
          globals.push(root.key);
        },
      });
    }
  }

  private calleesOf(key: string): string[] {
    const routine = this.routines.get(key);
    if (routine === undefined) return [];
    if (routine.indirectCalls.length === 0) return [...routine.callees.keys()];
    const most = Math.max(...routine.indirectCalls);
    const fits = (target: string): boolean => (this.routines.get(target)?.body.parameterCount ?? 0) <= most;
    return [...routine.callees.keys(), ...[...this.addressedFunctions].filter(fits)];
  }

  /** `keys` call each other, and all else that they call is known. */
  private addCallees(keys: readonly string[]): void {
    const traits = {
      size: 0,
      ticks: false,
      hasEndlessLoop: false,
      hasEffects: false,
      clobbers: false,
      recursive: keys.length > 1,
    };
    const include = (part: Routine | Callee): void => {
      traits.size = Math.min(LARGEST_SIZE, traits.size + part.size);
      traits.ticks ||= part.ticks;
      traits.hasEndlessLoop ||= part.hasEndlessLoop;
      traits.hasEffects ||= part.hasEffects;
      traits.clobbers ||= part.clobbers;
    };
    for (const key of keys) {
      const routine = this.routines.get(key);
      if (routine !== undefined) include(routine);
      for (const callee of this.calleesOf(key)) {
        if (keys.includes(callee)) traits.recursive = true;
        else include(this.callee(callee));
      }
    }
    traits.clobbers ||= traits.recursive;
    for (const key of keys) {
      const declaration = this.program.declarations.get(key);
      const callee: Callee = {
        key,
        name: declaration?.name ?? this.program.functions.get(key)?.name ?? key,
        routine: this.routines.get(key) ?? null,
        input: declaration?.input,
        noReturn: declaration?.noReturn ?? false,
        hasOneCaller: this.ownership.hasOneCaller(key),
        ...traits,
      };
      const earlier = this.earlier.callees.get(key);
      this.callees.set(key, earlier !== undefined && sameCallee(earlier, callee) ? earlier : callee);
    }
  }

  private addGlobal({ key, name, layout, initialisers, readOnly, inputs }: Global): MemoryObject {
    const exposure = readOnly
      ? 0
      : GLOBAL | (this.addressedGlobals.has(key) ? ADDRESSED : 0) | (initialisers === null ? EXTERNAL : 0);
    const same = (a: unknown, b: unknown): boolean => a === b || isDeepStrictEqual(a, b);
    const owner = readOnly || initialisers === null ? null : this.ownership.ownerOf(key);
    let object = this.earlier.globals.get(key);
    if (
      object?.exposure !== exposure ||
      object.name !== name ||
      object.owner !== owner ||
      !same(object.layout, layout) ||
      (!(object.initialisers?.length === 0 && initialisers?.length === 0) &&
        !same(object.initialisers, initialisers)) ||
      (object.inputs.length + inputs.length > 0 && !same(object.inputs, inputs))
    ) {
      object = new MemoryObject(key, name, layout, {
        kind: readOnly ? 'constant' : 'global',
        exposure,
        initialisers,
        inputs,
        owner,
      });
    }
    this.globals.set(key, object);
    return object;
  }
}

function sameCallee(a: Callee, b: Callee): boolean {
  return (
    a.routine === b.routine &&
    a.name === b.name &&
    a.input?.low === b.input?.low &&
    a.input?.high === b.input?.high &&
    a.noReturn === b.noReturn &&
    a.size === b.size &&
    a.ticks === b.ticks &&
    a.hasEndlessLoop === b.hasEndlessLoop &&
    a.hasEffects === b.hasEffects &&
    a.clobbers === b.clobbers &&
    a.hasOneCaller === b.hasOneCaller &&
    a.recursive === b.recursive
  );
}
