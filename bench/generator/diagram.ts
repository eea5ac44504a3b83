/** A sheet of a block diagram, before it is written in either style. */
import type { Random } from '../../test/support/random';
import { BLOCK_KINDS, type BlockKind } from './blocks';

export interface Block {
  readonly name: string;
  readonly kind: BlockKind;
  readonly parameters: Record<string, number>;
  /** The signals that it reads. Its own is `${name}_y`. */
  readonly u: string;
  readonly v: string;
}

/** Texts by file name. */
export type Files = Record<string, string>;

const BLOCKS_PER_SHEET = 20;
/** A block reads from the few signals before it, which makes chains about six blocks deep. */
const REACH = 6;

export const HARDWARE = ['volatile int16_t adc[16];', 'volatile uint8_t reset_pin;', 'int reset;'];

export function drawSheet(random: Random, sheet: number, inputs: readonly string[]): Block[] {
  const signals = [...inputs];
  return Array.from({ length: BLOCKS_PER_SHEET }, (_, index) => {
    const kind = random.pick(BLOCK_KINDS);
    const [u, v] = [random.pick(signals.slice(-REACH)), random.pick(signals.slice(-REACH))];
    const name = `${kind.name}_${sheet}_${index}`;
    signals.push(`${name}_y`);
    return { name, kind, parameters: kind.parameters(random), u, v };
  });
}

export function sample(random: Random): string {
  return `(float)adc[${random.integer(0, 15)}] / 32768.0f`;
}

/** Two lines, which the benchmark of edits rewrites. */
export function publish({ name }: Block, value: string): string[] {
  return [`${name}_y = ${value};`, `${name}_bus = (int32_t)(${name}_y * 65536.0f);`];
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Ten hours at 100 Hz. The loop is counted, so that other analysers know its length too. */
export function mainLoop(sheets: number): string[] {
  const calls = Array.from({ length: sheets }, (_, sheet) => `run_sheet_${sheet}();`);
  const loop = [
    'for (int32_t cycle = 0; cycle < 3600000; cycle++) {',
    ...indented(['reset = reset_pin & 1;', ...calls]),
    '}',
  ];
  return ['int main(void) {', ...indented([...loop, 'return 0;']), '}', ''];
}
