/**
 * Interval linear forms (Miné 2004): a constant interval plus a sum of atoms with interval
 * coefficients, read over the reals. Rounding error lives in the width of the intervals.
 */
import { interval, productUp, quotientDown, quotientUp, type Interval } from './interval';
import { addDown, addUp, mulUp, subDown } from './rounding';

export interface Atom {
  readonly id: number;
}

export interface LinearForm<A extends Atom> {
  /** Sorted by id. */
  readonly atoms: readonly A[];
  /** The lower and upper bound of each atom's coefficient in turn; never both 0. */
  readonly coefficients: readonly number[];
  /** The constant part. */
  readonly lo: number;
  readonly hi: number;
}

const NONE: readonly never[] = [];
const UNIT: readonly number[] = [1, 1];

function form<A extends Atom>(
  atoms: readonly A[],
  coefficients: readonly number[],
  lo: number,
  hi: number,
): LinearForm<A> {
  return { atoms, coefficients, lo, hi };
}

export function atomForm<A extends Atom>(atom: A): LinearForm<A> {
  return form([atom], UNIT, 0, 0);
}

export function constantForm<A extends Atom = never>(lo: number, hi: number): LinearForm<A> {
  return form<A>(NONE, NONE, lo, hi);
}

function scaledUp(lo: number, hi: number, factorLo: number, factorHi: number): number {
  if (factorLo === factorHi) {
    if (factorLo === 1) return hi;
    if (factorLo === -1) return 0 - lo;
  }
  return productUp(lo, hi, factorLo, factorHi);
}

function scaledDown(lo: number, hi: number, factorLo: number, factorHi: number): number {
  return 0 - scaledUp(-hi, -lo, factorLo, factorHi);
}

/** `f + [factorLo, factorHi] * g`. */
function combine<A extends Atom>(
  f: LinearForm<A>,
  g: LinearForm<A>,
  factorLo: number,
  factorHi: number,
): LinearForm<A> {
  const constantLo = addDown(f.lo, scaledDown(g.lo, g.hi, factorLo, factorHi));
  const constantHi = addUp(f.hi, scaledUp(g.lo, g.hi, factorLo, factorHi));
  if (g.atoms.length === 0) return form(f.atoms, f.coefficients, constantLo, constantHi);
  const atoms: A[] = [];
  const coefficients: number[] = [];
  let i = 0;
  for (let j = 0; j < g.atoms.length; j++) {
    const atom = g.atoms[j];
    for (; i < f.atoms.length && f.atoms[i].id < atom.id; i++) {
      atoms.push(f.atoms[i]);
      coefficients.push(f.coefficients[2 * i], f.coefficients[2 * i + 1]);
    }
    let lo = scaledDown(g.coefficients[2 * j], g.coefficients[2 * j + 1], factorLo, factorHi);
    let hi = scaledUp(g.coefficients[2 * j], g.coefficients[2 * j + 1], factorLo, factorHi);
    if (i < f.atoms.length && f.atoms[i].id === atom.id) {
      lo = addDown(lo, f.coefficients[2 * i]);
      hi = addUp(hi, f.coefficients[2 * i + 1]);
      i++;
    }
    if (lo === 0 && hi === 0) continue;
    atoms.push(atom);
    coefficients.push(lo, hi);
  }
  for (; i < f.atoms.length; i++) {
    atoms.push(f.atoms[i]);
    coefficients.push(f.coefficients[2 * i], f.coefficients[2 * i + 1]);
  }
  return form(atoms, coefficients, constantLo, constantHi);
}

export function addForms<A extends Atom>(f: LinearForm<A>, g: LinearForm<A>): LinearForm<A> {
  return f.atoms.length === 0 ? shiftForm(g, f.lo, f.hi) : combine(f, g, 1, 1);
}

export function subtractForms<A extends Atom>(f: LinearForm<A>, g: LinearForm<A>): LinearForm<A> {
  return combine(f, g, -1, -1);
}

/** `f + factor * g`. */
export function addScaled<A extends Atom>(f: LinearForm<A>, g: LinearForm<A>, factor: number): LinearForm<A> {
  return combine(f, g, factor, factor);
}

export function shiftForm<A extends Atom>(f: LinearForm<A>, lo: number, hi: number): LinearForm<A> {
  return lo === 0 && hi === 0 ? f : form(f.atoms, f.coefficients, addDown(f.lo, lo), addUp(f.hi, hi));
}

export function negateForm<A extends Atom>(f: LinearForm<A>): LinearForm<A> {
  return scaleForm(f, -1, -1);
}

export function scaleForm<A extends Atom>(f: LinearForm<A>, lo: number, hi: number): LinearForm<A> {
  if (lo === 1 && hi === 1) return f;
  if (lo === 0 && hi === 0) return constantForm(0, 0);
  const old = f.coefficients;
  const coefficients: number[] = [];
  for (let i = 0; i < old.length; i += 2) {
    coefficients.push(scaledDown(old[i], old[i + 1], lo, hi), scaledUp(old[i], old[i + 1], lo, hi));
  }
  return form(f.atoms, coefficients, scaledDown(f.lo, f.hi, lo, hi), scaledUp(f.lo, f.hi, lo, hi));
}

/** Any number at all when the divisor holds 0. */
export function divideForm<A extends Atom>(f: LinearForm<A>, lo: number, hi: number): LinearForm<A> {
  if (lo <= 0 && hi >= 0) return constantForm(-Infinity, Infinity);
  if (lo === Infinity || hi === -Infinity) return constantForm(0, 0);
  const old = f.coefficients;
  const coefficients: number[] = [];
  for (let i = 0; i < old.length; i += 2) {
    coefficients.push(quotientDown(old[i], old[i + 1], lo, hi), quotientUp(old[i], old[i + 1], lo, hi));
  }
  return form(f.atoms, coefficients, quotientDown(f.lo, f.hi, lo, hi), quotientUp(f.lo, f.hi, lo, hi));
}

/** `x` moved up by `relative` times its size. */
function inflated(x: number, relative: number): number {
  return x === -Infinity ? x : addUp(x, mulUp(Math.abs(x), relative));
}

/** `f * [1 - relative, 1 + relative] + [-absolute, absolute]`, where `relative` is at most 1. */
export function withRoundingError<A extends Atom>(f: LinearForm<A>, relative: number, absolute: number): LinearForm<A> {
  if (relative === 0) return shiftForm(f, -absolute, absolute);
  const old = f.coefficients;
  const coefficients: number[] = [];
  for (let i = 0; i < old.length; i += 2) {
    coefficients.push(0 - inflated(-old[i], relative), inflated(old[i + 1], relative));
  }
  const lo = subDown(0 - inflated(-f.lo, relative), absolute);
  return form(f.atoms, coefficients, lo, addUp(inflated(f.hi, relative), absolute));
}

export function evaluateForm<A extends Atom>(f: LinearForm<A>, rangeOf: (atom: A) => Interval): Interval {
  const { atoms, coefficients } = f;
  let { lo, hi } = f;
  for (let i = 0; i < atoms.length; i++) {
    const range = rangeOf(atoms[i]);
    lo = addDown(lo, scaledDown(range.lo, range.hi, coefficients[2 * i], coefficients[2 * i + 1]));
    hi = addUp(hi, scaledUp(range.lo, range.hi, coefficients[2 * i], coefficients[2 * i + 1]));
  }
  return interval(lo, hi);
}

export function coefficientOf<A extends Atom>(f: LinearForm<A>, atom: A): Interval {
  for (let i = 0; i < f.atoms.length && f.atoms[i].id <= atom.id; i++) {
    if (f.atoms[i].id === atom.id) return interval(f.coefficients[2 * i], f.coefficients[2 * i + 1]);
  }
  return interval(0, 0);
}

/** Replaces, all at once, each atom for which `formOf` has a form. Returns `f` itself when it has none. */
export function substitute<A extends Atom>(f: LinearForm<A>, formOf: (atom: A) => LinearForm<A> | null): LinearForm<A> {
  const atoms: A[] = [];
  const coefficients: number[] = [];
  let replaced: LinearForm<A> | null = null;
  for (let i = 0; i < f.atoms.length; i++) {
    const lo = f.coefficients[2 * i];
    const hi = f.coefficients[2 * i + 1];
    const replacement = formOf(f.atoms[i]);
    if (replacement) {
      replaced = replaced ? combine(replaced, replacement, lo, hi) : scaleForm(replacement, lo, hi);
    } else {
      atoms.push(f.atoms[i]);
      coefficients.push(lo, hi);
    }
  }
  return replaced ? addForms(form(atoms, coefficients, f.lo, f.hi), replaced) : f;
}
