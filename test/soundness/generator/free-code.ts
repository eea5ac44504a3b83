/** Random expressions and statements, for what no template thinks of. */
import type { Random } from '../../support/random';
import { INTEGER_TYPES, integerLiteral, magnitude, pole, realLiteral, signed, type Real } from './literals';

export interface Variables {
  readonly type: Real;
  /** Both may be read and written. */
  readonly reals: readonly string[];
  readonly integers: readonly string[];
}

const COMPARISONS = ['<', '<=', '>', '>=', '<', '>', '==', '!='];
const UNARY_FUNCTIONS = [
  'fabs',
  'fabs',
  'sin',
  'cos',
  'tanh',
  'atan',
  'floor',
  'ceil',
  'round',
  'trunc',
  'sqrt',
  'exp',
  'log',
  'asin',
  'tan',
];
const BINARY_FUNCTIONS = ['fmin', 'fmax', 'fmin', 'fmax', 'copysign', 'atan2', 'hypot', 'fmod', 'pow'];

export class FreeCode {
  private loops = 0;

  constructor(
    private readonly random: Random,
    private readonly variables: Variables,
  ) {}

  real(depth: number): string {
    const { random } = this;
    if (depth <= 0) return random.pick(this.variables.reals);
    const inner = () => this.real(depth - random.integer(1, 2));
    const suffix = this.variables.type === 'float' ? 'f' : '';
    return random.pick([
      () => `(${inner()} ${random.pick(['+', '-'])} ${inner()})`,
      () => `(${this.constant(pole(random))} * ${inner()} ${random.pick(['+', '-'])} ${inner()})`,
      () => `(${inner()} ${random.pick(['+', '-'])} ${inner()} * ${inner()})`,
      () => `(${inner()} ${random.pick(['+', '-', '*', '/'])} ${this.constant(signed(random))})`,
      () => `(${this.constant(signed(random))} - ${inner()})`,
      () => `(${inner()} ${random.pick(['*', '*', '/'])} ${inner()})`,
      () => `(${inner()} / (fabs${suffix}(${inner()}) + ${this.constant(magnitude(random))}))`,
      () => `(-${inner()})`,
      () => `(${this.condition(depth - 1)} ? ${inner()} : ${inner()})`,
      () => `(${random.pick(['float', 'double'])})${random.chance(0.5) ? inner() : this.integer(depth - 1)}`,
      () => `(${inner()} ${random.pick(['+', '*'])} ${this.integer(depth - 1)})`,
      () => `${random.pick(UNARY_FUNCTIONS)}${suffix}(${inner()})`,
      () => `${random.pick(BINARY_FUNCTIONS)}${suffix}(${inner()}, ${inner()})`,
    ])();
  }

  integer(depth: number): string {
    const { random } = this;
    if (depth <= 0) return random.pick(this.variables.integers);
    const inner = () => this.integer(depth - random.integer(1, 2));
    return random.pick([
      () => `(${inner()} ${random.pick(['+', '-', '+', '-', '*', '&', '|', '^'])} ${inner()})`,
      () => `(${inner()} ${random.pick(['+', '-', '*', '/', '%', '&', '|', '^'])} ${integerLiteral(random)})`,
      () => `(${inner()} * ${random.integer(2, 12)} + ${random.integer(0, 9)})`,
      () => `(${integerLiteral(random)} - ${inner()})`,
      () => `(${inner()} ${random.pick(['/', '%'])} (${inner()} | 1))`,
      () =>
        `(${inner()} ${random.pick(['>>', '>>', '<<'])} ${random.chance(0.7) ? random.integer(0, 9) : `(${inner()} & ${random.pick([7, 31, 63])})`})`,
      () => `(${random.pick(['-', '~', '!'])}${inner()})`,
      () => `(${random.pick(INTEGER_TYPES)})${inner()}`,
      () => `(${random.pick(['int32_t', 'int32_t', 'int64_t', ...INTEGER_TYPES])})${this.real(depth - 1)}`,
      () => `(${this.condition(depth - 1)} ? ${inner()} : ${integerLiteral(random)})`,
      () => `(${this.condition(depth - 1)})`,
    ])();
  }

  condition(depth: number): string {
    const { random } = this;
    const operator = random.pick(COMPARISONS);
    if (depth > 0 && random.chance(0.25))
      return `(${this.condition(depth - 1)} ${random.pick(['&&', '||'])} ${this.condition(depth - 1)})`;
    return random.pick([
      () => `${this.real(depth)} ${operator} ${this.real(0)}`,
      () => `${this.real(depth)} ${operator} ${this.constant(random.chance(0.4) ? 0 : signed(random))}`,
      () => `!(${this.real(0)} ${operator} ${this.real(depth)})`,
      () => `${this.integer(depth)} ${operator} ${this.integer(0)}`,
      () => `${this.integer(depth)} ${operator} ${integerLiteral(random)}`,
    ])();
  }

  statements(count: number, depth: number): string[] {
    return Array.from({ length: count }, () => this.statement(depth)).flat();
  }

  private statement(depth: number): string[] {
    const { random } = this;
    const [real, integer] = [this.real(0), this.integer(0)];
    const body = () => this.statements(random.integer(1, 2), depth - 1);
    const simple = [
      () => [`${real} = ${this.real(2)};`],
      () => [`${real} ${random.pick(['+=', '-=', '*='])} ${this.real(1)};`],
      () => [`${real} = ${this.constant(pole(random))} * ${real} + ${this.real(1)};`],
      () => [`${integer} = ${this.integer(2)};`],
      () => [`${integer} ${random.pick(['+=', '-=', '^=', '&='])} ${this.integer(1)};`],
      () => [`${integer}${random.pick(['++', '--'])};`],
    ];
    const compound = [
      () => [`if (${this.condition(1)}) {`, ...body(), '}'],
      () => [`if (${this.condition(1)}) {`, ...body(), '} else {', ...body(), '}'],
      () => [
        `switch (${this.integer(1)} % 4) {`,
        'case 0:',
        ...body(),
        'case -1:',
        ...body(),
        'break;',
        'case 2:',
        'break;',
        'default:',
        ...body(),
        '}',
      ],
      () => this.loop(body),
    ];
    return random.pick(depth > 0 && random.chance(0.45) ? compound : simple)();
  }

  private loop(body: () => string[]): string[] {
    const { random } = this;
    const index = `turn${this.loops++}`;
    const count = random.pick([1, 2, 3, 5, 8, 40, 300]);
    const header = random.pick([
      `int ${index} = 0; ${index} < ${count}; ${index}++`,
      `int ${index} = ${count}; ${index} >= 0; ${index} -= ${random.integer(1, 3)}`,
      `int ${index} = 0; ${index} <= (${this.integer(0)} & 7); ${index}++`,
    ]);
    const exit = random.chance(0.3) ? [`if (${this.condition(0)}) ${random.pick(['break', 'continue'])};`] : [];
    const use = random.chance(0.3) ? [`${this.integer(0)} += ${index};`] : [];
    return [`for (${header}) {`, ...exit, ...body(), ...use, '}'];
  }

  private constant(value: number): string {
    return realLiteral(value, this.random.chance(0.9) ? this.variables.type : 'double');
  }
}
