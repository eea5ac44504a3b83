/** Time and memory of whole processes. Memory is read from /proc, so it needs Linux. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Workload } from './workload';

export const DRIFTBOUND = resolve(__dirname, '../dist/driftbound.js');

const POLLING_MS = 25;

export interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

export interface Verdict extends Cost {
  readonly alarms: number;
}

/** `VmHWM` is the peak of the resident set, and `VmRSS` its present size. 0 once the process has gone. */
export function megabytesOf(pid: number | undefined, field: 'VmHWM' | 'VmRSS'): number {
  try {
    return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
  } catch {
    return 0;
  }
}

export function quantile(values: readonly number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.round(fraction * (values.length - 1))];
}

export async function timed(
  command: string,
  words: readonly string[],
  cwd: string,
  env = {},
): Promise<Cost & { output: string }> {
  const start = performance.now();
  const child = spawn(command, words, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'inherit'] });
  let megabytes = 0;
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (text) => (output += text));
  const polling = setInterval(() => (megabytes = Math.max(megabytes, megabytesOf(child.pid, 'VmHWM'))), POLLING_MS);
  await once(child, 'close').finally(() => clearInterval(polling));
  return { seconds: (performance.now() - start) / 1000, megabytes, output };
}

/** A run that leaves code out is not a measurement. */
export async function checkFresh({ folder, sources }: Workload): Promise<Verdict> {
  const { output, ...cost } = await timed(
    process.execPath,
    [DRIFTBOUND, 'check', '--format', 'json', ...sources],
    folder,
  );
  const { alarms, errors } = JSON.parse(output);
  if (errors.length > 0) throw new Error(`The workload was not analysed: ${errors[0].message}`);
  return { ...cost, alarms: alarms.length };
}

/** With the default footprint, Eva's caches are too small for these sizes, and the comparison would be unfair. */
export async function checkWithEva({ folder, sources }: Workload): Promise<Verdict> {
  const words = ['-eva', '-eva-no-print', '-eva-no-show-progress', ...sources];
  const { output, ...cost } = await timed('frama-c', words, folder, { FRAMA_C_MEMORY_FOOTPRINT: '8', PWD: folder });
  const alarms = /(\d+) alarms? generated/.exec(output);
  if (!alarms) throw new Error(`Eva did not finish: ${output.slice(-500)}`);
  return { ...cost, alarms: Number(alarms[1]) };
}

/** The run of median time. */
export async function medianRun<Run extends Cost>(repeats: number, run: () => Promise<Run>): Promise<Run> {
  const runs: Run[] = [];
  while (runs.length < repeats) runs.push(await run());
  return runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}
