/** Builds terms and paths while many runs execute them, and checks at each step that no run has been lost. */
import assert from 'node:assert/strict';
import { formatValue } from '../../server/src/numeric/format';
import type { NumberType } from '../../server/src/numeric/formats';
import { maxFinite } from '../../server/src/numeric/rounding';
import { isEmpty, type Value } from '../../server/src/numeric/value';
import { assumeSide, assumeTruth, assumeWithin } from '../../server/src/terms/assume';
import { TermBuilder, type TermSettings } from '../../server/src/terms/builder';
import { emptyPath, pathAfter, type Fork, type Path } from '../../server/src/terms/path';
import { rangeOfForm, valueOf } from '../../server/src/terms/ranges';
import type { Operation, Term } from '../../server/src/terms/term';
import type { Scalar } from '../numeric/machine';
import { holds } from '../numeric/samples';
import { execute, formAllows, type Run } from './concrete';

/** No run goes on from here, so there is nothing left to check. */
export class DeadEnd extends Error {}

export interface Point {
  path: Path;
  runs: Run[];
  terms: Term[];
  forks: Fork[];
}

const nameOf = ({ id }: Term) => `t${id}`;

const differ = (x: Scalar, y: Scalar) => x < y || x > y || Number.isNaN(x) !== Number.isNaN(y);

function spell(operation: Operation): string {
  if (operation.kind === 'libm') return operation.function.base;
  return Object.values(operation).join(' ');
}

export class Experiment {
  private readonly builder: TermBuilder;
  private readonly log: { text: string; term?: Term }[] = [];
  at: Point;

  constructor(
    private readonly settings: TermSettings,
    runs: Run[],
  ) {
    this.builder = new TermBuilder(settings);
    this.at = { path: emptyPath(), runs, terms: [], forks: [] };
  }

  input(type: NumberType, value: Value, choose: (run: Run) => Scalar, carried = false): Term {
    const term = carried ? this.builder.head(type, value, []) : this.builder.opaque(type, value);
    for (const run of this.at.runs) run.values.set(term, choose(run));
    return this.keep(term, carried ? 'head' : 'input');
  }

  apply(operation: Operation, type: NumberType, operands: Term[]): Term {
    const { term, fault } = this.builder.apply(operation, type, operands, this.at.path);
    const text = `${spell(operation)} (${operands.map(nameOf).join(', ')})${fault === null ? '' : ` ${fault}`}`;
    const runs = this.at.runs.filter((run) => {
      const result = execute(operation, type, operands, run);
      if (typeof result === 'string') {
        if (fault === null) this.fail(run, `${text} misses a ${result}`);
        return false;
      }
      // Directed rounding may end an overflow at the greatest number. The run has failed all the same.
      if (
        fault !== null &&
        type.kind === 'float' &&
        run.mode !== 'nearest' &&
        Math.abs(Number(result)) === maxFinite(type.format)
      )
        return false;
      // Reals are followed only as long as they are doubles.
      if (type.kind === 'float' && type.format === 'real') {
        const [up, down] = (['up', 'down'] as const).map((mode) =>
          execute(operation, type, operands, { ...run, mode }),
        );
        if (up !== down) return false;
      }
      const earlier = run.values.get(term);
      if (earlier !== undefined && differ(earlier, result)) this.fail(run, `${text} is not ${nameOf(term)}`);
      run.values.set(term, result);
      return true;
    });
    this.at = { ...this.at, runs };
    if (runs.length === 0 && isEmpty(term.value)) throw new DeadEnd();
    return this.keep(term, text);
  }

  assumeTruth(term: Term, holds: boolean): void {
    const path = assumeTruth(term, holds, this.at.path, this.settings);
    this.narrow(`${nameOf(term)} is ${holds}`, path, (run) => (Number(run.values.get(term)) !== 0) === holds);
  }

  assumeWithin(term: Term, value: Value): void {
    const path = assumeWithin(term, value, this.at.path, this.settings);
    this.narrow(`${nameOf(term)} in ${formatValue(value, term.type as NumberType)}`, path, (run) =>
      holds(value, run.values.get(term)!),
    );
  }

  assumeSide(fork: Fork, side: 0 | 1): void {
    const path = assumeSide(fork, side, this.at.path, this.settings);
    this.narrow(
      `side ${side} of ${nameOf(fork.selector)}`,
      path,
      (run) => run.values.get(fork.selector) === BigInt(side),
    );
  }

  /** Each arm returns the terms to merge with the other's. */
  branch(condition: Term, arm: (holds: boolean) => Term[]): void {
    const before = this.at;
    const ends = [true, false].flatMap((holds) => {
      this.at = before;
      this.log.push({ text: holds ? 'if' : 'else' });
      try {
        this.assumeTruth(condition, holds);
        const results = arm(holds);
        return [{ ...this.at, results }];
      } catch (error) {
        if (error instanceof DeadEnd) return [];
        throw error;
      }
    });
    if (ends.length === 0) throw new DeadEnd();
    [this.at] = ends;
    if (ends.length === 1) return;
    const [left, right] = ends;
    const fork = this.builder.fork(left.path, right.path);
    this.log.push({ text: `end ${nameOf(fork.selector)}` });
    const merges = left.results.map((result, index) => this.builder.merge(fork, result, right.results[index]));
    ends.forEach(({ runs, results }, side) => {
      for (const { values } of runs) {
        values.set(fork.selector, BigInt(side));
        merges.forEach((merge, index) => values.set(merge, values.get(results[index])!));
      }
    });
    this.at = {
      path: pathAfter(fork),
      runs: [...left.runs, ...right.runs],
      terms: before.terms,
      forks: [...before.forks, fork],
    };
    merges.forEach((merge, index) =>
      this.keep(merge, `merge (${nameOf(left.results[index])}, ${nameOf(right.results[index])})`),
    );
    this.checkRanges(this.at.terms);
  }

  private keep(term: Term, text: string): Term {
    this.log.push({
      text: `${nameOf(term)}: ${term.type.name} = ${text} in ${formatValue(term.value, term.type as NumberType)}`,
      term,
    });
    this.at = { ...this.at, terms: [...this.at.terms, term] };
    for (const run of this.at.runs) {
      const x = run.values.get(term)!;
      if (!term.isAtom && !formAllows(term.form, x, run)) this.fail(run, `the form of ${nameOf(term)} misses it`);
      const first = run.values.get(term.canonical) ?? x;
      if (differ(first, x)) this.fail(run, `${nameOf(term)} is not ${nameOf(term.canonical)}`);
    }
    this.checkRanges([term]);
    return term;
  }

  private narrow(text: string, path: Path | null, passes: (run: Run) => boolean): void {
    const runs = this.at.runs.filter(passes);
    this.log.push({ text: `assume ${text}` });
    if (path === null) throw runs.length > 0 ? this.fail(runs[0], 'a feasible path is refuted') : new DeadEnd();
    this.at = { ...this.at, path, runs };
    this.checkRanges(this.at.terms);
  }

  private checkRanges(terms: Term[]): void {
    const { path, runs } = this.at;
    for (const term of terms) {
      const value = valueOf(term, path);
      const { lo, hi } = rangeOfForm(term.form, path, this.settings.guards);
      for (const run of runs) {
        const x = run.values.get(term)!;
        if (!holds(value, x))
          this.fail(run, `${nameOf(term)} is not in ${JSON.stringify({ ...value, exact: undefined })}`);
        if (Number.isFinite(Number(x)) && (x < lo || x > hi))
          this.fail(run, `the form of ${nameOf(term)} is not in [${lo}, ${hi}]`);
      }
    }
  }

  private fail(run: Run, claim: string): never {
    const lines = this.log.map(({ text, term }) =>
      term && run.values.has(term) ? `${text}, is ${run.values.get(term)}` : text,
    );
    assert.fail(
      [claim, `${JSON.stringify(this.settings)}, rounding ${run.mode}, fusing [${run.fuses}]`, ...lines].join('\n'),
    );
  }
}
