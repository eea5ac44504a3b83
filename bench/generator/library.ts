/**
 * The style of hand-written firmware: a file for each sheet, shared routines that take a pointer to their state, and
 * feedback between sheets.
 */
import { Random } from '../../test/support/random';
import { BLOCK_KINDS, floatLiteral, type BlockKind } from './blocks';
import { drawSheet, HARDWARE, indented, mainLoop, publish, sample, type Block, type Files } from './diagram';

/** The sheets of one axis form a ring: each reads the one before it, and the first reads the last, a tick late. */
const SHEETS_PER_AXIS = 4;

function header({ name }: BlockKind): string {
  return `float ${name}_step(struct ${name} *self, float u, float v)`;
}

function library(): Files {
  const declarations = BLOCK_KINDS.flatMap((kind) => {
    const parameters = Object.keys(kind.parameters(new Random(0))).map((name) => `float ${name};`);
    const cells = Object.entries(kind.state).map(([name, type]) => `${type} ${name};`);
    return [`struct ${kind.name} {`, ...indented([...parameters, ...cells]), '};', `${header(kind)};`, ''];
  });
  const definitions = BLOCK_KINDS.flatMap((kind) => {
    const body = kind.body.map((line) => line.replaceAll('$', 'self->'));
    return [`${header(kind)} {`, ...indented(['float y;', ...body, 'return y;']), '}', ''];
  });
  const hardware = HARDWARE.map((line) => `extern ${line}`);
  return {
    'blocks.h': ['#pragma once', '#include <stdint.h>', '', ...hardware, '', ...declarations].join('\n'),
    'blocks.c': ['#include "blocks.h"', '', ...definitions].join('\n'),
  };
}

function instance({ name, kind, parameters }: Block): string[] {
  const fields = Object.entries(parameters).map(([field, value]) => `.${field} = ${floatLiteral(value)},`);
  return [
    `static struct ${kind.name} ${name} = {`,
    ...indented(fields),
    '};',
    `static float ${name}_y;`,
    `int32_t ${name}_bus;`,
    '',
  ];
}

function sheetFile(random: Random, sheet: number): string {
  const closesRing = sheet % SHEETS_PER_AXIS === 0;
  const upstream = `output_${closesRing ? sheet + SHEETS_PER_AXIS - 1 : sheet - 1}`;
  const blocks = drawSheet(random, sheet, ['command', 'measured', 'error']);
  const limit = closesRing ? ['if (command > 1.0f) command = 1.0f;', 'if (command < -1.0f) command = -1.0f;'] : [];
  const steps = [
    `float command = ${upstream};`,
    ...limit,
    `float measured = ${sample(random)};`,
    'float error = 0.5f * (command - measured);',
    ...blocks.flatMap((block) => publish(block, `${block.kind.name}_step(&${block.name}, ${block.u}, ${block.v})`)),
    `output_${sheet} = ${blocks[blocks.length - 1].name}_y;`,
  ];
  const top = ['#include "blocks.h"', '', `extern float ${upstream};`, `float output_${sheet};`, ''];
  return [...top, ...blocks.flatMap(instance), `void run_sheet_${sheet}(void) {`, ...indented(steps), '}', ''].join(
    '\n',
  );
}

export function libraryController(lineCount: number, seed: number): Files {
  const random = new Random(seed);
  const files = library();
  let sheet = 0;
  for (let lines = 0; lines < lineCount || sheet % SHEETS_PER_AXIS !== 0; sheet++) {
    const text = (files[`sheet_${sheet}.c`] = sheetFile(random, sheet));
    lines += text.split('\n').length + 2;
  }
  const prototypes = Array.from({ length: sheet }, (_, index) => `void run_sheet_${index}(void);`);
  files['main.c'] = ['#include "blocks.h"', '', ...HARDWARE, ...prototypes, '', ...mainLoop(sheet)].join('\n');
  files['driftbound.json'] = '{ "sources": ["*.c"] }\n';
  return files;
}
