/** What names stand for. A symbol changes only while its own declaration is read; another declaration makes a new one. */
import type { Place } from '../../ir/code';
import type { Initialiser } from '../../ir/program';
import type { CFunction, CInteger, CRecord, CType, RecordDefinition } from '../types/types';
import type { Constant } from './constants';
import type { Slot } from './scope';

/** Where a name is declared, counted in tokens from the start of its declaration. Known by its identity. */
export interface Anchor {
  readonly slot: Slot;
  readonly offset: number;
}

interface Linked {
  readonly name: string;
  readonly key: string;
  readonly exported: boolean;
  readonly weak: boolean;
  /** Null unless it is declared at file scope. */
  readonly anchor: Anchor | null;
}

/** An object that lasts as long as the program. */
export interface StaticObject extends Linked {
  readonly kind: 'object';
  type: CType;
  readonly place: Place;
  readonly state: 'declared' | 'tentative' | 'defined';
  /** Null where the contents are unknown. */
  initialisers: readonly Initialiser[] | null;
  /** The value of a `const` scalar. */
  constant: Constant | null;
}

export interface LocalObject {
  readonly kind: 'local';
  /** Empty for a temporary. */
  readonly name: string;
  type: CType;
  /** The index of its name's token. */
  readonly token: number;
  constant: Constant | null;
}

export interface FunctionSymbol extends Linked {
  readonly kind: 'function';
  readonly type: CFunction;
  readonly defined: boolean;
  readonly noReturn: boolean;
  readonly interrupt: boolean;
}

export type Binding =
  | StaticObject
  | LocalObject
  | FunctionSymbol
  | RecordDefinition
  | { readonly kind: 'typedef'; readonly type: CType }
  | { readonly kind: 'enumerator'; readonly type: CInteger; readonly value: bigint }
  | { readonly kind: 'tag'; readonly type: CRecord | CInteger };

export const ALL_ZERO: readonly Initialiser[] = [];

/** A static local, a string or a compound literal: an object that no other declaration can name. */
export function privateObject(name: string, key: string, type: CType): StaticObject {
  return {
    kind: 'object',
    name,
    key,
    exported: false,
    weak: false,
    anchor: null,
    type,
    place: { kind: 'global', key },
    state: 'defined',
    initialisers: ALL_ZERO,
    constant: null,
  };
}

/** A function that is called with no declaration in view. */
export function externalFunction(name: string, type: CFunction, noReturn = false): FunctionSymbol {
  const linkage = { name, key: name, exported: true, weak: false, anchor: null };
  return { kind: 'function', ...linkage, type, defined: false, noReturn, interrupt: false };
}
