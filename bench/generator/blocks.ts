/**
 * The blocks of a benchmark controller. Each reads `u`, `v` and `reset`, and sets `y`; `$name` is one of its parameters
 * or state cells. While the inputs stay within [-1, 1], so does the output, rounding aside.
 */
import type { Random } from '../../test/support/random';

export interface BlockKind {
  readonly name: string;
  readonly parameters: (random: Random) => Record<string, number>;
  /** Each cell's type. They start at zero. */
  readonly state: Record<string, string>;
  readonly body: readonly string[];
}

function floats(...names: string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, 'float']));
}

/** The impulse response's magnitudes add up to less than 1. */
function lowPass(random: Random): Record<string, number> {
  const [radius, angle] = [random.between(0.55, 0.92), random.between(0.25, 1.3)];
  const b0 = 0.24 * (1 - radius) * Math.sin(angle);
  return { b0, b1: 2 * b0, a1: 2 * radius * Math.cos(angle), a2: radius * radius };
}

export const BLOCK_KINDS: readonly BlockKind[] = [
  {
    name: 'blend',
    parameters: (random) => ({ first: random.between(0.2, 0.6), second: random.between(0.05, 0.4) }),
    state: {},
    body: ['y = $first * u + $second * v;'],
  },
  {
    name: 'dead_zone',
    parameters: (random) => ({ width: random.between(0.02, 0.2) }),
    state: {},
    body: ['if (u > $width) y = u - $width;', 'else if (u < -$width) y = u + $width;', 'else y = 0.0f;'],
  },
  {
    name: 'quotient',
    parameters: (random) => ({ least: random.between(0.1, 0.5) }),
    state: {},
    body: ['if (v > $least || v < -$least) y = $least * u / v;', 'else y = u;'],
  },
  {
    name: 'smooth',
    parameters: (random) => ({ gain: random.between(0.02, 0.6) }),
    state: floats('level'),
    body: ['if (reset) $level = u;', '$level += $gain * (u - $level);', 'y = $level;'],
  },
  {
    name: 'low_pass',
    parameters: lowPass,
    state: floats('z1', 'z2'),
    body: ['y = $b0 * u + $z1;', '$z1 = $b1 * u + $a1 * y + $z2;', '$z2 = $b0 * u - $a2 * y;'],
  },
  {
    name: 'slew',
    parameters: (random) => ({ step: random.between(0.005, 0.2) }),
    state: floats('held'),
    body: [
      'if (u > $held + $step) $held += $step;',
      'else if (u < $held - $step) $held -= $step;',
      'else $held = u;',
      'y = $held;',
    ],
  },
  {
    name: 'regulator',
    parameters: (random) => ({ kp: random.between(0.05, 0.25), ki: random.between(0.001, 0.05) }),
    state: floats('integral'),
    body: [
      'float error = u - v;',
      '$integral += $ki * error;',
      'if (reset) $integral = 0.0f;',
      'if ($integral > 0.5f) $integral = 0.5f;',
      'if ($integral < -0.5f) $integral = -0.5f;',
      'y = $kp * error + $integral;',
    ],
  },
  {
    name: 'odometer',
    parameters: (random) => ({ period: random.between(0.002, 0.01) }),
    state: floats('distance'),
    body: ['$distance = reset ? 0.0f : $distance + $period * u;', 'y = $distance * 2e-5f;'],
  },
  {
    name: 'weighted_mean',
    parameters: (random) => {
      const weight = random.integer(5, 30) / 100;
      return { weight, rest: 1 - 2 * weight };
    },
    state: floats('newest', 'older', 'oldest'),
    body: [
      'if (u < v) { $oldest = $older; $older = $newest; }',
      'if (reset) $newest = $older = $oldest = v;',
      '$newest = $rest * $newest + $weight * $older + $weight * $oldest;',
      'y = 0.4f * $newest;',
    ],
  },
  {
    name: 'units',
    parameters: (random) => ({ scale: random.between(1.2, 12) }),
    state: floats('kept'),
    body: ['float scaled = (reset ? u : $kept) * $scale;', '$kept = scaled / $scale;', 'y = 0.4f * $kept;'],
  },
  {
    name: 'on_delay',
    parameters: (random) => ({ threshold: random.between(0.1, 0.8) }),
    state: { ticks: 'int32_t' },
    body: ['$ticks = u > $threshold ? $ticks + 1 : 0;', 'y = $ticks >= 50 ? v : u;'],
  },
];

export function floatLiteral(value: number): string {
  return `${value.toFixed(6)}f`;
}
