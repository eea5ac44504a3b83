/** Random computations, rich in repeated values, near ties and the shapes that terms recognise. */
import type { ArithmeticOperator } from '../../server/src/numeric/arithmetic';
import type { FloatType, NumberType } from '../../server/src/numeric/formats';
import { libmFunction } from '../../server/src/numeric/libm';
import { makeValue } from '../../server/src/numeric/value';
import type { Term } from '../../server/src/terms/term';
import { COMPARISON_OPERATORS, FLOAT_OPERATORS, INTEGER_OPERATORS, wrap, type Scalar } from '../numeric/machine';
import { anyScalar, constantOf, holds, int, membersOf, neighbour, sampleAround, toType } from '../numeric/samples';
import { ROUNDING_MODES } from '../support/exact';
import type { Random } from '../support/random';
import { LIBM, type Run } from './concrete';
import { DeadEnd, Experiment } from './experiment';

const TRUTH = int(32);
const RUNS = 16;

class Generator {
  private readonly experiment: Experiment;
  /** How often a number comes from the edges of its type. */
  private readonly wildness: number;
  /** Where set, most floats are within a few ulps of a small multiple of this. */
  private readonly unit: number | null;

  constructor(
    private readonly random: Random,
    private readonly types: NumberType[],
  ) {
    const rounding = random.pick(['nearest', 'any'] as const);
    const runs = Array.from({ length: RUNS }, (): Run => ({
      mode: rounding === 'any' ? random.pick(ROUNDING_MODES) : 'nearest',
      fuses: random.pick([[], [0, 1], [1, 0]]),
      values: new Map(),
    }));
    const guards = random.pick(['all', 'all', 'all', 'unit', 'none'] as const);
    this.experiment = new Experiment(
      { rounding, guards, linearForms: random.chance(0.9), partitioning: random.chance(0.9) },
      runs,
    );
    this.wildness = random.pick([0, 0, 0.2, 0.9]);
    this.unit = random.chance(0.4)
      ? random.pick([2 ** -1074, 2 ** -537, 2 ** -149, 2 ** -75, 0.1, 1, 2 ** 23, 2 ** 52, 2 ** 126])
      : null;
  }

  block(steps: number, depth = 0): void {
    const { random, experiment } = this;
    for (let step = 0; step < steps; step++) {
      const roll = random.fraction();
      if (roll < 0.55) this.expression(random.pick(this.types));
      else if (roll < 0.75) experiment.assumeTruth(this.condition(), random.chance(0.5));
      else if (roll < 0.82) this.confine(this.operand(random.pick(this.types)));
      else if (roll < 0.86 && experiment.at.forks.length > 0)
        experiment.assumeSide(random.pick(experiment.at.forks), random.pick([0, 1]));
      else if (depth < 2) this.branch(depth);
    }
  }

  private branch(depth: number): void {
    const { random } = this;
    const merged = Array.from({ length: random.integer(1, 2) }, () => random.pick(this.types));
    this.experiment.branch(this.condition(), () => {
      this.block(random.integer(0, 2), depth + 1);
      return merged.map((type) => (random.chance(0.3) ? this.constant(type) : this.operand(type)));
    });
  }

  private confine(term: Term): void {
    const type = term.type as NumberType;
    this.experiment.assumeWithin(term, sampleAround(this.random, type, [this.near(term), this.number(type)]).value);
  }

  private number(type: NumberType): Scalar {
    const { random } = this;
    if (random.chance(this.wildness) || (type.kind === 'int' && type.isBool)) return anyScalar(random, type);
    if (type.kind === 'int') return wrap(type, BigInt(random.integer(type.signed ? -9 : 0, random.pick([4, 12, 300]))));
    if (this.unit !== null && random.chance(0.7)) {
      return neighbour(
        type,
        toType(type, this.unit * random.pick([-2, -1, 0, 0.25, 0.5, 1, 1, 2, 3])),
        random.integer(-2, 2),
      );
    }
    const rough = type.format === 'real' ? 0.75 : random.between(-10, 10);
    return toType(type, random.pick([random.integer(-3, 4), rough, rough / 10, 0.5]));
  }

  /** What some run has for the term, or a neighbour of it. */
  private near(term: Term): Scalar {
    const { random } = this;
    const type = term.type as NumberType;
    const x = random.pick(this.experiment.at.runs)?.values.get(term) ?? this.number(type);
    const step = random.pick([0, 0, 1, -1]);
    return type.kind === 'float'
      ? neighbour(type, Number(x), step)
      : type.isBool
        ? x
        : wrap(type, BigInt(x) + BigInt(step));
  }

  private constant(type: NumberType, x = this.number(type)): Term {
    return this.experiment.input(type, constantOf(x), () => x);
  }

  private input(type: NumberType, seeds = [this.number(type), this.number(type), this.number(type)]): Term {
    const { random } = this;
    const { value } = sampleAround(random, type, seeds);
    const peers = this.experiment.at.terms.filter((term) => term.type === type);
    const choose = (run: Run) => {
      const tie = run.values.get(random.pick(peers));
      return tie !== undefined && holds(value, tie) && random.chance(0.3)
        ? tie
        : random.pick([...seeds, ...membersOf(random, type, value)]);
    };
    return this.experiment.input(type, value, choose, random.chance(0.2));
  }

  private operand(type: NumberType): Term {
    const { random } = this;
    const known = this.experiment.at.terms.filter((term) => term.type === type);
    if (known.length === 0 || random.chance(0.12)) return this.input(type);
    return random.chance(0.15) ? this.constant(type) : random.pick(random.chance(0.5) ? known.slice(-2) : known);
  }

  private condition(): Term {
    const { random, experiment } = this;
    const type = random.pick(this.types);
    const left = random.chance(0.3) ? this.expression(type) : this.operand(type);
    if (random.chance(0.15)) return random.chance(0.5) ? left : this.operand(TRUTH);
    if (type.kind === 'float' && random.chance(0.1)) {
      return experiment.apply({ kind: 'classify', test: random.pick(['nan', 'finite', 'infinite']) }, TRUTH, [left]);
    }
    const right = random.chance(0.5) ? this.constant(type, this.near(left)) : this.operand(type);
    const operands = random.chance(0.5) ? [left, right] : [right, left];
    return experiment.apply({ kind: 'compare', operator: random.pick(COMPARISON_OPERATORS) }, TRUTH, operands);
  }

  private arithmetic(operator: ArithmeticOperator, left: Term, right: Term, fused = 0): Term {
    const type = left.type as NumberType;
    const fusible = type.kind === 'float' && type.format !== 'real';
    return this.experiment.apply({ kind: 'arithmetic', operator, fused: fusible ? fused : 0 }, type, [left, right]);
  }

  private expression(type: NumberType): Term {
    const { random, experiment } = this;
    const roll = random.fraction();
    if (roll < 0.15 || (type.kind === 'int' && type.isBool)) {
      return experiment.apply({ kind: 'convert' }, type, [this.operand(random.pick(this.types))]);
    }
    if (roll < 0.21) {
      return experiment.apply({ kind: type.kind === 'int' && random.chance(0.5) ? 'complement' : 'negate' }, type, [
        this.operand(type),
      ]);
    }
    if (roll < 0.28) return this.repeat(type);
    if (roll < (type.kind === 'int' ? 0.32 : 0.42)) {
      const called = libmFunction(type.kind === 'int' ? 'abs' : random.pick(Object.keys(LIBM)))!;
      return experiment.apply(
        { kind: 'libm', function: called },
        type,
        Array.from({ length: called.arity }, () => this.operand(type)),
      );
    }
    if (type.kind === 'float' && roll < 0.65)
      return random.pick([this.fusedSum, this.blend, this.ratio, this.direction]).call(this, type);
    const operator = random.pick(
      type.kind === 'int' && random.chance(0.5) ? INTEGER_OPERATORS : [...FLOAT_OPERATORS, '-' as const],
    );
    const shifts = operator === '<<' || operator === '>>';
    const right =
      shifts && random.chance(0.7) ? this.constant(TRUTH, BigInt(random.integer(0, type.bits))) : this.operand(type);
    return this.arithmetic(operator, this.operand(type), right);
  }

  private repeat(type: NumberType): Term {
    const earlier = this.operand(type);
    const { definition } = earlier;
    if (definition.kind !== 'operation') return earlier;
    return this.experiment.apply(definition.operation, type, [...definition.sources]);
  }

  private fusedSum(type: FloatType): Term {
    const { random } = this;
    const fused = random.integer(1, 3);
    const [left, right] = [1, 2].map((bit) => {
      if (!(fused & bit)) return this.operand(type);
      const product = this.arithmetic('*', this.operand(type), this.operand(type));
      return random.chance(0.2) ? this.experiment.apply({ kind: 'negate' }, type, [product]) : product;
    });
    // The product may have been tested in an earlier statement.
    if (random.chance(0.3)) {
      const test = this.experiment.apply({ kind: 'compare', operator: random.pick(COMPARISON_OPERATORS) }, TRUTH, [
        left,
        right,
      ]);
      this.experiment.assumeTruth(test, true);
    }
    return this.arithmetic(random.pick(['+', '-']), left, right, fused);
  }

  private blend(type: FloatType): Term {
    const { random } = this;
    const weight = this.input(type, [random.pick([0, 0.5]), random.pick([1, 1, neighbour(type, 1, -1), 0.75])]);
    const fromProduct = random.chance(0.2);
    const from = fromProduct ? this.arithmetic('*', this.operand(type), this.operand(type)) : this.operand(type);
    const to = this.operand(type);
    const adds = random.chance(0.6);
    const step = this.arithmetic('*', weight, adds ? this.arithmetic('-', to, from) : this.arithmetic('-', from, to));
    return this.arithmetic(adds ? '+' : '-', from, step, random.pick([0, 2]) + Number(fromProduct));
  }

  private direction(type: FloatType): Term {
    const { random, experiment } = this;
    const floats = this.types.filter((each) => each.kind === 'float');
    const converted = (term: Term, to: NumberType) =>
      term.type === to ? term : experiment.apply({ kind: 'convert' }, to, [term]);
    const [squared, rooted] = [random.pick(floats), random.pick(floats)];
    const component = this.operand(random.pick(floats));
    const squares = [component, this.operand(squared)]
      .map((term) => converted(term, squared))
      .map((term) => this.arithmetic('*', term, term));
    const sum = converted(this.arithmetic('+', squares[0], squares[1], 3), rooted);
    const norm = converted(experiment.apply({ kind: 'libm', function: libmFunction('sqrt')! }, rooted, [sum]), type);
    if (random.chance(0.5)) experiment.assumeWithin(norm, makeValue(random.pick([2 ** -149, 2 ** -60, 0.5]), Infinity));
    if (random.chance(0.5)) return this.arithmetic('/', converted(component, type), norm);
    const scale = random.chance(0.6) ? this.constant(type, 1) : this.operand(type);
    return this.arithmetic('*', converted(component, type), this.arithmetic('/', scale, norm));
  }

  private ratio(type: FloatType): Term {
    const shared = this.operand(type);
    const numerator = this.random.chance(0.5) ? shared : this.arithmetic('-', shared, this.operand(type));
    return this.arithmetic('/', numerator, this.arithmetic('+', shared, this.operand(type)));
  }
}

/** Throws where a run is lost. */
export function checkRandomComputation(random: Random, types: NumberType[]): void {
  try {
    new Generator(random, types).block(random.integer(2, 10));
  } catch (error) {
    if (!(error instanceof DeadEnd)) throw error;
  }
}
