/** Checks the models of math.h against this machine's C library, in both precisions and every rounding mode. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { libmFunction } from '../../server/src/numeric/libm';
import { anyCall, checkCall, LIBM_NAMES, resultTypeOf, takesExponent, type LibmCall } from '../numeric/libm-calls';
import { FLOAT_TYPES } from '../numeric/samples';
import { ROUNDING_MODES } from '../support/exact';
import { Random } from '../support/random';

export interface LibmReport {
  functions: number;
  calls: number;
  /** The first miss of each function that has one. */
  failures: string[];
}

const FUNCTIONS = LIBM_NAMES.flatMap((name) => FLOAT_TYPES.map((type) => ({ name, type })));

/** A request is the function's index, the mode's index and three arguments, all as doubles. */
const REQUEST_FIELDS = 5;

function program(): string {
  const cases = FUNCTIONS.map(({ name, type }, index) => {
    const args = [2, 3, 4]
      .slice(0, libmFunction(name)!.arity)
      .map((field) => `(${field === 3 && takesExponent(name) ? 'int' : type.name})in[${field}]`);
    const member = resultTypeOf(name, type).kind === 'int' ? 'whole' : 'real';
    return `case ${index}: out.${member} = ${name}${type.bits === 32 ? 'f' : ''}(${args.join(', ')}); break;`;
  });
  return `#define _GNU_SOURCE
#include <fenv.h>
#include <math.h>
#include <stdio.h>
int main(void) {
  const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
  double in[${REQUEST_FIELDS}];
  union { double real; long long whole; } out;
  while (fread(in, sizeof in, 1, stdin) == 1) {
    fesetround(modes[(int)in[1]]);
    switch ((int)in[0]) { ${cases.join('\n')} }
    fwrite(&out, sizeof out, 1, stdout);
  }
  return 0;
}`;
}

function firstMiss(executable: string, index: number, calls: LibmCall[]): string[] {
  const requests = new Float64Array(calls.length * REQUEST_FIELDS);
  calls.forEach(({ mode, args }, i) =>
    requests.set([index, ROUNDING_MODES.indexOf(mode), ...args.map(Number)], i * REQUEST_FIELDS),
  );
  const output = execFileSync(executable, { input: requests, maxBuffer: requests.byteLength });
  try {
    calls.forEach((call, i) => {
      const whole = resultTypeOf(call.name, call.type).kind === 'int';
      checkCall(call, whole ? output.readBigInt64LE(8 * i) : output.readDoubleLE(8 * i));
    });
    return [];
  } catch (error) {
    return [error instanceof Error ? error.message : String(error)];
  }
}

/** Needs gcc. */
export function checkLibm(callsPerFunction = 4000, seed = 1): LibmReport {
  const folder = mkdtempSync(join(tmpdir(), 'driftbound-libm-'));
  try {
    const [source, executable] = [join(folder, 'libm.c'), join(folder, 'libm')];
    writeFileSync(source, program());
    execFileSync('gcc', ['-O0', '-fno-builtin', '-frounding-math', source, '-o', executable, '-lm']);
    const random = new Random(seed);
    const failures = FUNCTIONS.flatMap(({ name, type }, index) =>
      firstMiss(
        executable,
        index,
        Array.from({ length: callsPerFunction }, () => anyCall(random, name, type)),
      ),
    );
    return { functions: FUNCTIONS.length, calls: FUNCTIONS.length * callsPerFunction, failures };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
