/** Random computations as terms, with several real runs of each, in exact arithmetic rounded as IEEE 754 does. */
import { isEmpty } from '../../server/src/numeric/value';
import { exact, ROUNDING_MODES } from '../support/exact';
import { Random } from '../support/random';
import { BYTE, DOUBLE, FLOAT, INT, UNSIGNED, Workshop } from './workshop';

const RUNS = 8;
const COMPARISONS = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};
const EXACT_CALLS = { fabs: Math.abs, floor: Math.floor, ceil: Math.ceil, trunc: Math.trunc };
const SMOOTH_CALLS = [
  'sin',
  'cos',
  'tan',
  'atan',
  'asin',
  'acos',
  'exp',
  'log',
  'log10',
  'log1p',
  'tanh',
  'sinh',
  'cosh',
];

export class RandomProgram extends Workshop {
  readonly random: Random;
  /** For each term, its value in each run; undefined in a run that does not compute it. */
  readonly values = new Map<object, (number | undefined)[]>();
  /** The runs that follow the present path. */
  alive = Array.from({ length: RUNS }, (_, run) => run);
  /** The terms that every such run has computed. */
  pool = [];
  private readonly modes: string[];
  private readonly float;
  private readonly scale: number;

  constructor(seed: number) {
    super(seed % 4 === 0 ? 'any' : 'nearest');
    const random = (this.random = new Random(seed));
    this.modes = this.alive.map(() => (seed % 4 === 0 ? random.pick(ROUNDING_MODES) : 'nearest'));
    this.float = random.chance(0.7) ? FLOAT : DOUBLE;
    this.scale = random.pick([
      1,
      1,
      1,
      1,
      100,
      1e-3,
      ...(this.float === FLOAT ? [1e-21, 1e-43, 1e18] : [1e-160, 1e150]),
    ]);
    const usesIntegers = random.chance(0.35);
    for (let count = random.integer(1, 4); count > 0; count--) {
      this.pool.push(this.randomInput(usesIntegers ? random.pick([INT, INT, UNSIGNED, this.float]) : this.float));
    }
    this.block(random.integer(3, 14), 0);
  }

  private randomInput(type) {
    const { random } = this;
    const size = type.kind === 'int' ? random.pick([3, 20, 1000, 2e9]) : this.scale * random.pick([1, 1, 4, 1000]);
    const lo = type === UNSIGNED ? 0 : random.pick([-size, 0, size / 4, -size / 3]);
    const term = this.input(type, lo, size);
    const ends = term.value;
    return this.record(term, () => {
      const near = random.between(-1, 1) * size * 10 ** -random.integer(0, 8);
      const wanted = random.pick([
        ends.lo,
        ends.hi,
        near,
        random.between(ends.lo, ends.hi),
        random.between(ends.lo, ends.hi),
      ]);
      const number = type.kind === 'int' ? Math.round(wanted) : type === FLOAT ? Math.fround(wanted) : wanted;
      return Math.min(Math.max(number, ends.lo), ends.hi);
    });
  }

  valueIn(term, run: number): number {
    return term.value.lo === term.value.hi ? term.value.lo : this.values.get(term)?.[run];
  }

  /** `compute` gives undefined where the run fails, which ends it. */
  private record(term, compute: (run: number) => number | undefined) {
    const values = this.values.get(term) ?? [];
    for (const run of this.alive) values[run] = compute(run);
    this.alive = this.alive.filter((run) => values[run] !== undefined);
    this.values.set(term, values);
    return term;
  }

  private rounded(type, number, run: number) {
    if (number.abs().compare(type === FLOAT ? 3.4028234e38 : Number.MAX_VALUE) > 0) return undefined;
    return number.round(type.format, this.modes[run]);
  }

  private fitted(type, number: bigint) {
    if (!type.signed) return Number(BigInt.asUintN(type.bits, number));
    return BigInt.asIntN(type.bits, number) === number ? Number(number) : undefined;
  }

  private operand(type?) {
    const { random } = this;
    const fitting = this.pool.filter((term) => type === undefined || term.type === type);
    if (type === undefined || (fitting.length > 0 && random.chance(0.75))) {
      return random.pick(random.chance(0.5) ? fitting.slice(-3) : fitting);
    }
    return this.constant(
      type,
      type.kind === 'int'
        ? random.pick([1, 2, 3, 7, 16])
        : random.pick([1, 2, 0.5, -0.1, 3, 1e-8, type === this.float ? this.scale : 1]),
    );
  }

  private arithmetic(a, operator, b, fused = 0) {
    const term = this.op(a, operator, b, fused);
    return this.record(term, (run) => {
      const [x, y] = [this.valueIn(a, run), this.valueIn(b, run)];
      if (y === 0 && '/%'.includes(operator)) return undefined;
      if (a.type.kind === 'int') {
        const [i, j] = [BigInt(x), BigInt(y)];
        if (operator.length === 2 && (y < 0 || y > 31 || (operator === '<<' && x < 0))) return undefined;
        const results = {
          '+': () => i + j,
          '-': () => i - j,
          '*': () => i * j,
          '/': () => i / j,
          '%': () => i % j,
          '&': () => i & j,
          '>>': () => i >> j,
          '<<': () => i << j,
        };
        return this.fitted(a.type, results[operator]());
      }
      // A run fuses always or never, so that a repeated operation repeats its result.
      const side = run % 2 === 0 ? fused & -fused : 0;
      const product = ({ definition: { sources } }) =>
        exact(this.valueIn(sources[0], run)).mul(this.valueIn(sources[1], run));
      const method = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' }[operator];
      return this.rounded(a.type, (side === 1 ? product(a) : exact(x))[method](side === 2 ? product(b) : y), run);
    });
  }

  private library(name: string, compute, ...operands) {
    return this.record(this.call(name, ...operands), (run) => {
      const result = compute(...operands.map((operand) => this.valueIn(operand, run)));
      return Number.isFinite(result) ? this.rounded(operands[0].type, exact(result), run) : undefined;
    });
  }

  private root(a) {
    return this.record(this.call('sqrt', a), (run) => {
      const x = this.valueIn(a, run);
      if (x <= 0) return x === 0 ? 0 : undefined;
      // Nudged towards the true root by far less than an ulp, so that directed rounding goes the right way.
      const near = exact(Math.sqrt(x));
      return this.rounded(a.type, near.add(near.mul(2 ** -80).mul(-near.mul(near).compare(x))), run);
    });
  }

  private conversion(a) {
    const type = this.random.pick(a.type.kind === 'int' ? [this.float, INT, UNSIGNED, BYTE] : [INT, FLOAT, DOUBLE]);
    if (type === a.type) return a;
    const term = this.record(this.convert(type, a), (run) => {
      const x = this.valueIn(a, run);
      if (type.kind === 'float') return this.rounded(type, exact(x), run);
      return a.type.kind === 'int' && type === INT ? x | 0 : this.fitted(type, BigInt(Math.trunc(x)));
    });
    return type === BYTE ? this.record(this.convert(INT, term), (run) => this.valueIn(term, run)) : term;
  }

  private floatOperation(a, b) {
    const { random } = this;
    const product = () => this.arithmetic(a, '*', random.chance(0.5) ? a : this.operand(a.type));
    return random.pick([
      ...['+', '-', '-', '*', '/'].map((operator) => () => this.arithmetic(a, operator, b)),
      () => this.arithmetic(product(), random.pick(['+', '-']), b, 1),
      () => this.arithmetic(b, random.pick(['+', '-']), product(), 2),
      () => this.root(a),
      () =>
        this.arithmetic(
          a,
          '/',
          this.root(this.arithmetic(this.arithmetic(a, '*', a), '+', this.arithmetic(b, '*', b), 3)),
        ),
      () => this.library(...(random.pick(Object.entries(EXACT_CALLS)) as [string, unknown]), a),
      () => (random.chance(0.5) ? this.library('fmin', Math.min, a, b) : this.library('fmax', Math.max, a, b)),
      () =>
        random.chance(0.5)
          ? this.library('hypot', Math.hypot, a, b)
          : this.library('pow', Math.pow, a, this.constant(a.type, random.pick([2, 3, 0.5, -1]))),
      () => {
        const name = random.pick(SMOOTH_CALLS);
        return this.library(name, Math[name], a);
      },
      () => this.record(this.apply({ kind: 'negate' }, a.type, a), (run) => -this.valueIn(a, run)),
    ])();
  }

  /** Two entries of a table, by an index of 0 or 1. */
  private entry(a, b) {
    const index = this.pool.find((term) => term.type.kind === 'int');
    if (index === undefined) return a;
    const offset = this.arithmetic(
      this.arithmetic(index, '&', this.constant(index.type, 1)),
      '*',
      this.constant(index.type, 4),
    );
    const term = this.builder.oneOf(a.type, { kind: 'select', offset, first: 0, step: 4, sources: [a, b] }, this.path);
    return this.record(term, (run) => this.valueIn(this.valueIn(offset, run) === 0 ? a : b, run));
  }

  private test() {
    const a = this.operand();
    const [operator, b] = [this.random.pick(['<', '<=', '>', '>=', '<', '>', '==', '!=']), this.operand(a.type)];
    const passed = this.alive.filter((run) => COMPARISONS[operator](this.valueIn(a, run), this.valueIn(b, run)));
    return {
      test: [a, operator, b] as [unknown, string, unknown],
      passed,
      failed: this.alive.filter((run) => !passed.includes(run)),
    };
  }

  private fork(depth: number) {
    const { test, passed, failed } = this.test();
    const { pool } = this;
    const types = [test[0], this.operand()].map(({ type }) => type);
    const outcomes = [];
    const side = (runs: number[], favourite) => () => {
      [this.pool, this.alive] = [[...pool], runs];
      this.block(this.random.integer(0, 2), depth + 1);
      const terms = [this.random.chance(0.4) ? favourite : this.operand(types[0]), this.operand(types[1])];
      outcomes.push({ terms, alive: this.alive });
      return terms;
    };
    const merged = this.branch(test, side(passed, test[0]), side(failed, test[2]));
    this.alive = outcomes.flatMap(({ alive }) => alive);
    const value = (at: number) => (run: number) =>
      this.valueIn(outcomes.find(({ alive }) => alive.includes(run)).terms[at], run);
    this.pool = [...pool, ...merged.map((term, at) => this.record(term, value(at)))];
  }

  private block(length: number, depth: number) {
    const { random } = this;
    for (let count = 0; count < length && this.alive.length > 0; count++) {
      const draw = random.fraction();
      const a = this.operand();
      const b = this.operand(a.type);
      if (draw < 0.18 && depth < 2) {
        this.fork(depth);
      } else if (draw < 0.28) {
        const { test, passed, failed } = this.test();
        this.assume(...test, passed.length >= failed.length);
        this.alive = passed.length >= failed.length ? passed : failed;
      } else {
        const term =
          draw < 0.36
            ? this.conversion(a)
            : draw < 0.4
              ? this.entry(a, b)
              : a.type.kind === 'float'
                ? this.floatOperation(a, b)
                : this.arithmetic(a, random.pick(['+', '-', '-', '*', '/', '%', '&', '>>', '<<']), b);
        if (!isEmpty(term.value)) this.pool.push(term);
      }
    }
  }
}

/** The programs, by seed, in which some run reaches the end. `RELATIONS_SEEDS` multiplies their number. */
export function* programs(count: number, first = 1): Generator<[number, RandomProgram]> {
  for (let seed = first; seed < first + count * Number(process.env.RELATIONS_SEEDS ?? 1); seed++) {
    const program = new RandomProgram(seed);
    if (program.alive.length > 0) yield [seed, program];
  }
}
