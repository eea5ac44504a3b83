/** Constants and input ranges, drawn towards zero, powers of two and the limits of the types. */
import type { Random } from '../../support/random';

export type Real = 'float' | 'double';

export const INTEGER_TYPES = ['int8_t', 'uint8_t', 'int16_t', 'uint16_t', 'int32_t', 'uint32_t', 'int64_t', 'uint64_t'];

export function realLiteral(value: number, type: Real): string {
  const digits = String(type === 'float' ? Number(Math.fround(value).toPrecision(9)) : value);
  return `${/[.e]/.test(digits) ? digits : `${digits}.0`}${type === 'float' ? 'f' : ''}`;
}

export function magnitude(random: Random): number {
  if (random.chance(0.7)) return Number(random.between(0.1, random.pick([1, 3, 10, 200])).toPrecision(3));
  if (random.chance(0.75)) return 2 ** random.integer(-4, 8) * random.pick([1, 1, 1 - 2 ** -24, 1 + 2 ** -23]);
  return random.pick([1e-44, 1.2e-38, 1e-20, 2 ** -24, 1e-4, 32767, 65536, 1000000.5, 2 ** 24, 2 ** 31, 1.8e19, 1e37]);
}

export function signed(random: Random): number {
  return magnitude(random) * (random.chance(0.3) ? -1 : 1);
}

/** The gain of a recurrence: mostly stable, often barely so, sometimes not. */
export function pole(random: Random): number {
  const size = random.chance(0.6)
    ? Number(random.between(0.05, 0.97).toFixed(3))
    : random.pick([0, 0.5, 0.99, 0.9999, 1 - 2 ** -24, 1, 1, 1 + 2 ** -23, 1.001, 1.05, 1.5]);
  return random.chance(0.2) ? -size : size;
}

export function realRange(random: Random): [number, number] {
  const size = magnitude(random);
  return random.pick<[number, number]>([
    [-size, size],
    [-size, size],
    [0, size],
    [size / 2, size],
    [-size, size / 8],
    [-size, -size / 4],
    [size, size * 1.001],
  ]);
}

export function integerLiteral(random: Random): string {
  if (random.chance(0.75)) return String(random.integer(1, random.pick([4, 10, 100, 1000])));
  return random.pick([
    '0',
    '-1',
    '-7',
    '127',
    '255',
    '256',
    '32767',
    '65535',
    '3u',
    '1000000',
    '16777217',
    '2147483647',
    '0x80000000u',
    '4294967295u',
    '9007199254740993LL',
    '0x7fffffffffffffffLL',
    '0xffffffffffffffffULL',
  ]);
}

export function integerRange(random: Random): [number, number] {
  const size = random.pick([3, 7, 10, 100, 100, 4095, 32767, 1000000, 2147483647]);
  return random.pick<[number, number]>([
    [0, size],
    [-size, size],
    [1, size],
    [-size - 1, 0],
    [size - 2, size],
  ]);
}
