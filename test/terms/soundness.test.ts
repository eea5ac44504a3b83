import type { NumberType } from '../../server/src/numeric/formats';
import { makeValue } from '../../server/src/numeric/value';
import type { Term } from '../../server/src/terms/term';
import type { RoundingMode } from '../support/exact';
import {
  BOOL,
  constantOf,
  DOUBLE,
  FLOAT,
  FLOAT_TYPES,
  int,
  INT_TYPES,
  NUMBER_TYPES,
  REAL,
  trials,
} from '../numeric/samples';
import type { Random } from '../support/random';
import { Experiment } from './experiment';
import { checkRandomComputation } from './generator';

const FAMILIES: [string, number, (random: Random) => NumberType[]][] = [
  ['floats', 500, (random) => [random.pick(FLOAT_TYPES)]],
  ['integers', 800, (random) => [random.pick(INT_TYPES)]],
  ['two types', 500, (random) => [random.pick([...NUMBER_TYPES, BOOL]), random.pick(NUMBER_TYPES)]],
  ['both float types', 400, () => FLOAT_TYPES],
  ['reals', 200, () => [REAL]],
];

/** With a single run. */
function experimentIn(mode: RoundingMode, fuses: number[] = []): Experiment {
  const rounding = mode === 'nearest' ? mode : 'any';
  return new Experiment({ rounding, linearForms: true, guards: 'all', partitioning: true }, [
    { mode, fuses, values: new Map() },
  ]);
}

describe('terms lose no run', () => {
  for (const [name, count, typesOf] of FAMILIES) {
    it(`of random computations on ${name}`, () => {
      trials(count, (random) => checkRandomComputation(random, typesOf(random)));
    });
  }

  it('where a tiny double rounds up to the least single', () => {
    const experiment = experimentIn('up');
    const tiny = experiment.input(DOUBLE, makeValue(-1, 1), () => 1e-300);
    experiment.assumeTruth(experiment.apply({ kind: 'convert' }, FLOAT, [tiny]), true);
  });

  it('where a float is true only by being NaN', () => {
    const experiment = experimentIn('nearest');
    experiment.assumeTruth(
      experiment.input(FLOAT, makeValue(0, 0, true), () => NaN),
      true,
    );
  });

  it('where the quotient of a remainder may overflow', () => {
    const experiment = experimentIn('nearest');
    const dividend = experiment.input(int(32), makeValue(-(2 ** 31), -100), () => -103n);
    const divisor = experiment.input(int(32), makeValue(-10, -1), () => -10n);
    experiment.apply({ kind: 'arithmetic', operator: '%', fused: 0 }, int(32), [dividend, divisor]);
  });

  it('where a blend starts from a product that is fused', () => {
    const experiment = experimentIn('nearest', [0]);
    const apply = (operator: '*' | '-', left: Term, right: Term, fused = 0) =>
      experiment.apply({ kind: 'arithmetic', operator, fused }, FLOAT, [left, right]);
    const [factor, weight] = [Math.fround(0.1), 1].map((x) => experiment.input(FLOAT, makeValue(0, x), () => x));
    const from = apply('*', factor, factor);
    apply(
      '-',
      from,
      apply(
        '*',
        weight,
        apply(
          '-',
          from,
          experiment.input(FLOAT, makeValue(0, 1), () => 0),
        ),
      ),
      1,
    );
  });

  it('where one number is converted to _Bool and to a byte', () => {
    const experiment = experimentIn('nearest');
    const number = experiment.input(int(32), makeValue(0, 9), () => 5n);
    experiment.apply({ kind: 'convert' }, BOOL, [number]);
    const byte = experiment.apply({ kind: 'convert' }, int(8, false), [number]);
    experiment.assumeWithin(byte, constantOf(5n));
  });
});
