/** Builds terms by hand, as the engine would. */
import assert from 'node:assert/strict';
import { createRefiner } from '../../server/src/domains/refiner';
import { libmFunction } from '../../server/src/numeric/libm';
import { boundedRange, makeValue } from '../../server/src/numeric/value';
import { assumeComparison, assumeWithin } from '../../server/src/terms/assume';
import { TermBuilder } from '../../server/src/terms/builder';
import { NO_ORIGINS } from '../../server/src/terms/origins';
import { emptyPath, pathAfter } from '../../server/src/terms/path';
import { valueOf } from '../../server/src/terms/ranges';

export const FLOAT = { kind: 'float', format: 'single', bits: 32, name: 'float' } as const;
export const DOUBLE = { kind: 'float', format: 'double', bits: 64, name: 'double' } as const;
export const INT = { kind: 'int', bits: 32, signed: true, name: 'int' } as const;
export const UNSIGNED = { kind: 'int', bits: 32, signed: false, name: 'unsigned' } as const;
export const BYTE = { kind: 'int', bits: 8, signed: false, name: 'uint8_t' } as const;

export const COSTLY = ['octagons', 'polyhedra', 'slopes', 'partitioning'];
export const allBut = (...kept: string[]) => COSTLY.filter((name) => !kept.includes(name));

export class Workshop {
  readonly builder: TermBuilder;
  path = emptyPath();
  steps = 0;

  constructor(rounding: 'nearest' | 'any' = 'nearest', linearForms = true) {
    this.builder = new TermBuilder({ rounding, linearForms, guards: 'all', partitioning: true });
  }

  refiner(disabled: string[] = []) {
    return createRefiner(this.builder, new Set(disabled), (work) => (this.steps += work));
  }

  input(type, lo: number, hi: number) {
    return this.builder.opaque(type, boundedRange(type, lo, hi));
  }

  head(type, lo: number, hi: number) {
    return this.builder.head(type, boundedRange(type, lo, hi), NO_ORIGINS);
  }

  constant(type, number: number) {
    const value = type === FLOAT ? Math.fround(number) : number;
    return this.builder.opaque(type, makeValue(value, value));
  }

  apply(operation, type, ...operands) {
    return this.builder.apply(operation, type, operands, this.path).term;
  }

  /** A plain number takes the type of the other operand. */
  pair(a, b) {
    return [typeof a === 'number' ? this.constant(b.type, a) : a, typeof b === 'number' ? this.constant(a.type, b) : b];
  }

  op(a, operator, b, fused = 0) {
    const operands = this.pair(a, b);
    return this.apply({ kind: 'arithmetic', operator, fused }, operands[0].type, ...operands);
  }

  call(name: string, ...operands) {
    return this.apply({ kind: 'libm', function: libmFunction(name) }, operands[0].type, ...operands);
  }

  convert(type, operand) {
    return this.apply({ kind: 'convert' }, type, operand);
  }

  /** The path on which the test has this outcome, or null. */
  tested(a, operator, b, holds = true) {
    const [left, right] = this.pair(a, b);
    return assumeComparison({ kind: 'comparison', operator, left, right, holds }, this.path, this.builder.settings);
  }

  assume(a, operator, b, holds = true) {
    this.path = this.tested(a, operator, b, holds);
    assert.ok(this.path);
  }

  /** Each side gives a list of terms, and the lists are merged. */
  branch([a, operator, b], whenTrue, whenFalse) {
    const starts = [true, false].map((holds) => this.tested(a, operator, b, holds));
    const sides = [whenTrue, whenFalse].flatMap((side, at) => {
      if (starts[at] === null) return [];
      this.path = starts[at];
      return [{ terms: side(), path: this.path }];
    });
    if (sides.length === 1) return sides[0].terms;
    const fork = this.builder.fork(sides[0].path, sides[1].path);
    this.path = pathAfter(fork);
    return sides[0].terms.map((left, at) =>
      left === sides[1].terms[at] ? left : this.builder.merge(fork, left, sides[1].terms[at]),
    );
  }

  cheap(term) {
    return valueOf(term, this.path);
  }

  range(term, disabled: string[] = []) {
    return this.refiner(disabled).bound(term, this.path).value;
  }

  /** Whether it is proved that the term is never within [lo, hi]. */
  excludes(term, lo: number, hi: number, disabled: string[] = []) {
    const failure = assumeWithin(term, boundedRange(term.type, lo, hi), this.path, this.builder.settings);
    return failure === null || this.refiner(disabled).refutes(failure, this.path);
  }
}

export function assertWithin({ lo, hi }, least: number, most: number) {
  assert.ok(lo >= least && hi <= most && lo <= hi, `[${lo}, ${hi}] is not within [${least}, ${most}]`);
}
