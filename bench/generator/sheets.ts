/** The style of a code generator: one file, a function and globals for each block, and no signal between sheets. */
import { Random } from '../../test/support/random';
import { floatLiteral } from './blocks';
import { drawSheet, HARDWARE, indented, mainLoop, publish, sample, type Block, type Files } from './diagram';

function blockLines(block: Block): string[] {
  const { name, kind, parameters, u, v } = block;
  const spell = (_: string, field: string) =>
    field in parameters ? floatLiteral(parameters[field]) : `${name}_${field}`;
  const body = kind.body.map((line) => line.replace(/\$(\w+)/g, spell));
  return [
    ...Object.entries(kind.state).map(([cell, type]) => `static ${type} ${name}_${cell};`),
    `static float ${name}_y;`,
    `int32_t ${name}_bus;`,
    `static void ${name}(void) {`,
    ...indented([`float u = ${u}, v = ${v}, y;`, ...body, ...publish(block, 'y')]),
    '}',
    '',
  ];
}

export function sheetsController(lineCount: number, seed: number): Files {
  const random = new Random(seed);
  const lines = ['#include <stdint.h>', '', ...HARDWARE, ''];
  let sheet = 0;
  for (; lines.length + sheet < lineCount; sheet++) {
    const inputs = ['a', 'b', 'c'].map((letter) => `input_${sheet}_${letter}`);
    const blocks = drawSheet(random, sheet, inputs);
    const steps = [
      ...inputs.map((input) => `${input} = ${sample(random)};`),
      ...blocks.map(({ name }) => `${name}();`),
    ];
    lines.push(`static float ${inputs.join(', ')};`, ...blocks.flatMap(blockLines));
    lines.push(`static void run_sheet_${sheet}(void) {`, ...indented(steps), '}', '');
  }
  return { 'controller.c': [...lines, ...mainLoop(sheet)].join('\n') };
}
