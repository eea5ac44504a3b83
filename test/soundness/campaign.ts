/** The campaign itself. main.ts bundles it with the analyser, mutated or not, and passes its plan as JSON. */
import { readFileSync } from 'node:fs';
import { Csmith } from './csmith';
import { generateProgram } from './generator/program';
import { reduce } from './reduction';
import { Tester, type Subject } from './tester';
import type { Depth, Trial } from './trial';

export interface Plan extends Depth {
  readonly first: number;
  readonly programs: number;
  readonly blocks: number;
  readonly csmith: number;
  readonly files: readonly string[];
  /** Print a minimal program for each fault. */
  readonly reduce?: boolean;
  /** Stop at the first batch with a wrong fact or a missed alarm. */
  readonly bail?: boolean;
}

/** Enough to make the cost of starting gcc small. */
const BATCH = 40;
const PROGRAMS_BETWEEN_REPORTS = 1000;

function* subjectsOf({ first, programs, blocks, csmith, files }: Plan): Generator<Subject & { name: string }> {
  for (const name of files) yield { name, seed: first, source: readFileSync(name, 'utf8') };
  for (let seed = first; seed < first + programs; seed++)
    yield { name: `seed ${seed}`, seed, source: generateProgram(seed, blocks) };
  const generator = csmith > 0 ? new Csmith() : null;
  for (let seed = first; seed < first + csmith; seed++)
    yield { name: `csmith ${seed}`, seed, source: generator.generate(seed) };
}

function* batchesOf<Item>(items: Iterable<Item>): Generator<Item[]> {
  let batch = [];
  for (const item of items) {
    if (batch.push(item) < BATCH) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

function describeFault(name: string, { faults: [{ kind, line, message }], flags }: Trial): string {
  const disabled = flags.disabled.length > 0 ? ` (without ${flags.disabled.join(', ')})` : '';
  return `FAULT ${kind}: ${name}, line ${line + 1}${disabled}: ${message}`;
}

function runCampaign(plan: Plan): number {
  const tester = new Tester();
  let faulty = 0;
  const report = () => {
    const counts = Object.entries(tester.counts).map(([name, count]) => `${name} ${count}`);
    console.log(`${counts.join(', ')}; faulty programs ${faulty}; ${Math.round(process.uptime())} s`);
  };
  let tried = 0;
  for (const batch of batchesOf(subjectsOf(plan))) {
    if (tried > 0 && tried % PROGRAMS_BETWEEN_REPORTS === 0) report();
    tried += batch.length;
    const trials = tester.test(batch, plan);
    trials.forEach((trial, index) => {
      if (trial.faults.length === 0) return;
      faulty++;
      console.log(describeFault(batch[index].name, trial));
      const least = plan.reduce ? reduce(tester, trial) : null;
      if (least?.faults.length > 0)
        console.log(`${least.faults[0].source ?? least.source}${describeFault('reduced', least)}\n`);
    });
    if (plan.bail && trials.some(({ faults }) => faults.some(({ kind }) => kind !== 'error' && kind !== 'harness')))
      break;
  }
  report();
  return faulty;
}

process.exitCode = runCampaign(JSON.parse(process.argv[2])) > 0 ? 1 : 0;
