/** Compiles programs with gcc, many at a time, runs them, and reads back what happened. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { instrument } from './instrument';
import type { Observer, Probe } from './probes';

export interface Job {
  readonly source: string;
  readonly observer: Observer;
  readonly seed: number;
  readonly runs: number;
  /** The turns of all loops that the longest runs may take. */
  readonly turns: number;
  readonly maxClock: number;
  readonly anyRounding: boolean;
}

/** An integer is a bigint, so that comparisons are exact. */
export interface Sample {
  readonly value: number | bigint;
  readonly clock: number;
}

export interface Seen {
  readonly probe: Probe;
  /** Of the values other than NaN. */
  readonly count: number;
  readonly nan: boolean;
  /** The greatest common divisor of their differences. */
  readonly stride: number;
  readonly leastMagnitude: number | bigint;
  readonly low: Sample;
  readonly high: Sample;
  /** The greatest magnitude in each period of the clock. */
  readonly peaks: readonly Sample[];
}

/** With the earliest clock at which any run met it. */
export interface Event {
  readonly probe: Probe;
  readonly kind: string;
  readonly clock: number;
}

export interface Execution {
  readonly seen: Seen[];
  readonly traps: Event[];
  readonly notes: Event[];
}

const SOURCES = resolve('test/soundness/native');
const RUNTIME = ['runtime', 'records', 'operations', 'memory', 'inputs'];

/** Sums are fused by the runtime, since gcc would also fuse across statements. */
const FLAGS = [
  '-w',
  '-pipe',
  '-frounding-math',
  '-ffp-contract=off',
  '-fno-strict-aliasing',
  '-fno-pie',
  '-fno-builtin',
];
/** The sanitiser is there only to list the static objects. */
const PROGRAM_FLAGS = [
  '-O0',
  '-ftrack-macro-expansion=0',
  '-fno-asynchronous-unwind-tables',
  '-Wno-int-conversion',
  '-Wno-incompatible-pointer-types',
  '-fsanitize=kernel-address',
  ...['globals=1', 'stack=0', 'instrument-reads=0', 'instrument-writes=0'].map((setting) => `--param=asan-${setting}`),
];
const TIME_LIMIT_MS = 300_000;

function numberOf(text: string): number | bigint {
  return /^-?\d+$/.test(text) ? BigInt(text) : Number(text.replace('inf', 'Infinity'));
}

function readExecution(text: string, probes: readonly Probe[]): Execution {
  const execution: Execution = { seen: [], traps: [], notes: [] };
  for (const line of text.split('\n').filter(Boolean)) {
    const [tag, id, ...fields] = line.split(' ');
    const probe = probes[Number(id)];
    if (tag !== 'seen') {
      execution[tag === 'trap' ? 'traps' : 'notes'].push({ probe, kind: fields[0], clock: Number(fields[1]) });
      continue;
    }
    const [count, nan, stride] = fields.map(Number);
    const samples = [];
    for (let at = 4; at < fields.length; at += 2)
      samples.push({ value: numberOf(fields[at]), clock: Number(fields[at + 1]) });
    const [low, high, ...peaks] = samples;
    execution.seen.push({
      probe,
      count,
      nan: nan === 1,
      stride,
      leastMagnitude: numberOf(fields[3]),
      low,
      high,
      peaks,
    });
  }
  return execution;
}

export class Machine {
  private readonly folder = mkdtempSync(join(tmpdir(), 'driftbound-soundness-'));

  /** Watching for what notes describe makes runs slower. */
  constructor(private readonly watchNotes = false) {
    process.on('exit', () => rmSync(this.folder, { recursive: true, force: true }));
    this.run('gcc', [...FLAGS, '-O2', '-c', ...RUNTIME.map((name) => join(SOURCES, `${name}.c`))]);
  }

  /** Throws if any of the programs cannot be compiled or run. */
  execute(jobs: readonly Job[]): Execution[] {
    const programs = jobs.map(({ source, observer }, index) => instrument(source, `_${index}`, observer));
    const rows = jobs.map(({ seed, runs, maxClock, turns, anyRounding }, index) => {
      const limit = Number.isFinite(maxClock) ? maxClock : -1;
      return `{ ${programs[index].entry}, ${seed}, ${runs}, ${limit}, ${turns}, ${Number(anyRounding)} }`;
    });
    const main = `int main(void) { return execute((Program[]){ ${rows.join(',\n')} }, ${rows.length}); }\n`;
    writeFileSync(
      join(this.folder, 'batch.c'),
      ['#include "hooks.h"', ...programs.map(({ code }) => code), main].join('\n'),
    );
    const objects = RUNTIME.map((name) => `${name}.o`);
    const watch = `-DWATCH_NOTES=${Number(this.watchNotes)}`;
    this.run('gcc', [
      ...FLAGS,
      ...PROGRAM_FLAGS,
      watch,
      `-I${SOURCES}`,
      'batch.c',
      ...objects,
      '-no-pie',
      '-lm',
      '-o',
      'batch',
    ]);
    const reports = this.run('./batch', []).split('program\n').slice(1);
    return reports.map((report, index) => readExecution(report, programs[index].probes));
  }

  private run(command: string, words: string[]): string {
    const options = { cwd: this.folder, maxBuffer: 1 << 30, timeout: TIME_LIMIT_MS };
    return execFileSync(command, words, { ...options, encoding: 'utf8', stdio: 'pipe' });
  }
}
