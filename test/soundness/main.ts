/** `npm run test:soundness`. With no option, the quick seeded slice; `-- --help` lists the options. */
import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { Command } from 'commander';
import { build, type Plugin } from 'esbuild';
import type { Plan } from './campaign';
import { MUTATIONS, type Mutation } from './mutations';

const QUICK_SLICE = { programs: 120, blocks: 2, csmith: 20, sites: 0.3, patience: 100 };
/** The analyser makes much short-lived garbage, and the campaign should keep to one core. */
const COLLECTOR = ['--max-semi-space-size=128', '--min-semi-space-size=128', '--single-threaded-gc'];
/** A mutation that these programs do not show counts as missed. */
const MUTATION_SLICE = { programs: 400, blocks: 1, sites: 0.5, patience: 30 };

function mutating({ file, from, to }: Mutation): Plugin {
  const path = resolve('server/src', file);
  const text = readFileSync(path, 'utf8');
  if (text.split(from).length !== 2) throw new Error(`Update mutations.ts: ${file} should hold \`${from}\` once.`);
  return {
    name: 'mutation',
    setup: (bundler) =>
      bundler.onLoad({ filter: /\.ts$/ }, (loaded) =>
        loaded.path === path ? { contents: text.replace(from, () => to), loader: 'ts' } : null,
      ),
  };
}

async function runBundled(plan: Plan, mutation?: Mutation) {
  const folder = mkdtempSync(join(tmpdir(), 'driftbound-campaign-'));
  try {
    const outfile = join(folder, 'campaign.js');
    const plugins = mutation ? [mutating(mutation)] : [];
    const entryPoints = ['test/soundness/campaign.ts'];
    await build({ entryPoints, outfile, plugins, bundle: true, platform: 'node', mainFields: ['module', 'main'] });
    return spawnSync(process.execPath, [...COLLECTOR, outfile, JSON.stringify(plan)], {
      encoding: 'utf8',
      stdio: plan.bail ? 'pipe' : 'inherit',
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A mutant that only crashes has shown nothing, and nor has a fault that is there without the mutation. */
async function runMutations(names: string[], plan: Plan): Promise<boolean> {
  const unknown = names.find((name) => !Object.hasOwn(MUTATIONS, name));
  if (unknown) throw new Error(`There is no mutation ${unknown}. Choose from ${Object.keys(MUTATIONS).join(', ')}.`);
  let allCaught = true;
  for (const name of names) {
    const { witness } = MUTATIONS[name];
    const subjects = witness
      ? { programs: 0, files: [`test/soundness/witnesses/${witness}`], sites: 1 }
      : MUTATION_SLICE;
    const search = { ...plan, ...subjects, bail: true };
    const { stdout } = await runBundled(search, MUTATIONS[name]);
    const [fault, seed] = /(?<=^FAULT )(?!error|harness)\S+ (?:seed (\d+))?.*/m.exec(stdout) ?? [];
    const control = witness ? search : { ...search, first: Number(seed), programs: 1 };
    const caught = fault !== undefined && (await runBundled(control)).status === 0;
    console.log(
      `${name}: ${caught ? `caught by ${fault}` : fault ? `UNCONFIRMED, also without it: ${fault}` : 'MISSED'}`,
    );
    allCaught &&= caught;
  }
  return allCaught;
}

/** The files run side by side. Each report is printed whole. */
async function runChecks(): Promise<boolean> {
  const mocha = [
    '--import',
    'tsx',
    require.resolve('mocha/bin/_mocha'),
    '--no-config',
    '--timeout',
    '120000',
    '--reporter',
    'dot',
  ];
  const files = readdirSync(__dirname).filter((name) => name.endsWith('.check.ts'));
  const outcomes = await Promise.all(
    files.map((name) =>
      promisify(execFile)(process.execPath, [...mocha, join(__dirname, name)]).catch((failure) => failure),
    ),
  );
  outcomes.forEach(({ stdout, stderr }, index) => console.log(files[index], stdout, stderr));
  return outcomes.every((outcome) => !(outcome instanceof Error));
}

async function main(): Promise<boolean> {
  const command = new Command('npm run test:soundness --')
    .argument('[files...]', 'C programs to put on trial')
    .option('--programs <count>', 'generated control programs', Number, 0)
    .option('--blocks <count>', 'the most blocks in one of them, from 1 to 4', Number, 4)
    .option('--csmith <count>', 'programs from csmith', Number, 0)
    .option('--first <seed>', 'the first seed', Number, 1)
    .option('--sites <share>', 'the share of sites whose facts are checked', Number, 1)
    .option('--patience <checkpoints>', 'abandon an analysis after this many thousand steps', Number, 1e6)
    .option('--reduce', 'print a minimal program for each fault')
    .option('--mutations [names...]', 'plant unsound mutations, one at a time, and expect each to be caught')
    .parse();
  const { mutations, ...options } = command.opts();
  const plan = { ...options, files: command.args } as Plan;
  if (mutations) return runMutations(mutations === true ? Object.keys(MUTATIONS) : mutations, plan);
  if (plan.programs + plan.csmith + plan.files.length > 0) return (await runBundled(plan)).status === 0;
  const { status } = await runBundled({ ...plan, ...QUICK_SLICE });
  return (await runChecks()) && status === 0;
}

main().then((passed) => (process.exitCode = passed ? 0 : 1));
