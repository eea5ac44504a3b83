/** Each measure prints one table, for both styles of controller. */
import { setTimeout as sleep } from 'node:timers/promises';
import { resolve } from 'node:path';
import { HOSTILE_PROGRAMS } from '../test/soundness/hostile-programs';
import { Editor } from './editor';
import { checkFresh, checkWithEva, DRIFTBOUND, medianRun, quantile, timed, type Cost } from './processes';
import { printHeading, printRow } from './table';
import { STYLES, withWorkload, type Style, type Workload } from './workload';

export interface Settings {
  readonly styles: readonly Style[];
  /** Replaces a measure's own sizes. */
  readonly lines?: readonly number[];
  readonly seed: number;
  readonly repeats: number;
  /** For `memory`. */
  readonly edits: number;
}

const TIMED_EDITS = 15;
const STARTS = 41;
const PAUSE_BETWEEN_HOVERS_MS = 5;

async function eachWorkload(
  settings: Settings,
  sizes: number[],
  use: (workload: Workload, style: Style) => Promise<void>,
): Promise<void> {
  for (const style of settings.styles) {
    for (const lines of settings.lines ?? sizes)
      await withWorkload(STYLES[style](lines, settings.seed), (workload) => use(workload, style));
  }
}

async function withEditor(workload: Workload, use: (editor: Editor) => Promise<void>): Promise<void> {
  const editor = new Editor(workload);
  try {
    await editor.start();
    await use(editor);
  } finally {
    editor.stop();
  }
}

function spread<Item>(items: readonly Item[], count: number): Item[] {
  return Array.from({ length: count }, (_, index) => items[Math.floor(((index + 0.5) * items.length) / count)]);
}

const ratio = (a: number, b: number) => `${(a / b).toFixed(1)}×`;

async function eva(settings: Settings): Promise<void> {
  printHeading('Fresh run against Eva', [
    'Style',
    'Lines',
    'Seconds',
    'MB',
    'Alarms',
    'Eva: seconds',
    'MB',
    'Alarms',
    'Speed-up',
  ]);
  await eachWorkload(settings, [5000, 70_000], async (workload, style) => {
    const own = await medianRun(settings.repeats, () => checkFresh(workload));
    const peer = await medianRun(settings.repeats, () => checkWithEva(workload));
    const cells = [own, peer].flatMap(({ seconds, megabytes, alarms }) => [seconds.toFixed(2), megabytes, alarms]);
    printRow([style, workload.lines, ...cells, ratio(peer.seconds, own.seconds)]);
  });
}

async function growth(settings: Settings): Promise<void> {
  printHeading('Growth of a fresh run', [
    'Style',
    'Lines',
    'Seconds',
    'MB',
    'Alarms',
    'Time over the smallest',
    'Memory over the smallest',
  ]);
  const smallest = new Map<Style, Cost>();
  await eachWorkload(settings, [7000, 70_000, 379_000], async (workload, style) => {
    const run = await medianRun(settings.repeats, () => checkFresh(workload));
    const base = smallest.get(style) ?? run;
    smallest.set(style, base);
    printRow([
      style,
      workload.lines,
      run.seconds.toFixed(2),
      run.megabytes,
      run.alarms,
      ratio(run.seconds, base.seconds),
      ratio(run.megabytes, base.megabytes),
    ]);
  });
}

async function edits(settings: Settings): Promise<void> {
  printHeading('Edit to diagnostics, in ms', ['Style', 'Lines', 'Median', 'Worst', 'Fresh run', 'Fresh over median']);
  await eachWorkload(settings, [10_000, 70_000], async (workload, style) => {
    const fresh = 1000 * (await medianRun(settings.repeats, () => checkFresh(workload))).seconds;
    await withEditor(workload, async (editor) => {
      const times = [];
      for (const site of spread(editor.sites, TIMED_EDITS)) {
        await editor.open(site.file);
        times.push(await editor.edit(site, 0.9, true));
      }
      printRow([
        style,
        workload.lines,
        quantile(times, 0.5),
        quantile(times, 1),
        fresh,
        ratio(fresh, quantile(times, 0.5)),
      ]);
    });
  });
}

async function hover(settings: Settings): Promise<void> {
  printHeading('Hover while an analysis runs, in ms', [
    'Style',
    'Lines',
    'Hovers',
    'Median',
    '95th percentile',
    'Worst',
  ]);
  await eachWorkload(settings, [70_000], (workload, style) =>
    withEditor(workload, async (editor) => {
      const times = [];
      for (const site of spread(editor.sites, TIMED_EDITS)) {
        await editor.open(site.file);
        const elsewhere = editor.sites.filter(({ file, line }) => file === site.file && line !== site.line);
        let running = true;
        const edit = editor.edit(site, 0.9, true).finally(() => (running = false));
        for (; running; await sleep(PAUSE_BETWEEN_HOVERS_MS))
          times.push(await editor.hover(elsewhere[(times.length * 37) % elsewhere.length]));
        await edit;
      }
      printRow([
        style,
        workload.lines,
        times.length,
        ...[0.5, 0.95, 1].map((fraction) => quantile(times, fraction).toFixed(1)),
      ]);
    }),
  );
}

async function start(): Promise<void> {
  printHeading('Start of `check` on a 20-line file, in ms', ['Run', 'Bare node', 'check', 'Difference']);
  const time = async (...words: string[]) => 1000 * (await timed(process.execPath, words, __dirname)).seconds;
  const program = resolve(__dirname, '../test/programs/control/slew_limit_struct.c');
  const [bare, check]: number[][] = [[], []];
  // In turns, so that a change in the machine's speed falls on both.
  for (let turn = 0; turn < STARTS; turn++) {
    bare.push(await time('-e', '0'));
    check.push(await time(DRIFTBOUND, 'check', program));
  }
  for (const [name, fraction] of Object.entries({ median: 0.5, fastest: 0 })) {
    const [before, after] = [quantile(bare, fraction), quantile(check, fraction)];
    printRow([name, before, after, after - before]);
  }
}

async function memory(settings: Settings): Promise<void> {
  const marks = [0.1, 0.25, 0.5, 0.75, 1].map((share) => Math.ceil(share * settings.edits));
  printHeading('Resident memory of the server, in MB', [
    'Style',
    'Lines',
    ...marks.map((mark) => `After ${mark} edits`),
  ]);
  await eachWorkload(settings, [10_000], (workload, style) =>
    withEditor(workload, async (editor) => {
      const sites = spread(editor.sites, TIMED_EDITS);
      const sizes: number[] = [];
      // Every edit writes a constant that is new, so that each one adds to the caches.
      for (let edit = 0; edit < settings.edits; edit++) {
        const site = sites[(edit >> 1) % sites.length];
        await editor.open(site.file);
        await editor.edit(site, 0.5 + (0.5 * edit) / settings.edits, edit % 2 === 0);
        sizes.push(editor.megabytes);
      }
      printRow([style, workload.lines, ...marks.map((mark) => sizes[mark - 1])]);
    }),
  );
}

async function hostile(): Promise<void> {
  printHeading('Programs made to exhaust the analysis', ['Program', 'Seconds', 'MB', 'Alarms', 'First error']);
  for (const [name, source] of Object.entries(HOSTILE_PROGRAMS)) {
    await withWorkload({ 'main.c': source }, async ({ folder }) => {
      const { seconds, megabytes, output } = await timed(
        process.execPath,
        [DRIFTBOUND, 'check', '--format', 'json', 'main.c'],
        folder,
      );
      const { alarms, errors } = JSON.parse(output);
      printRow([name, seconds.toFixed(1), megabytes, alarms.length, errors[0]?.message ?? '']);
    });
  }
}

export const MEASURES = { eva, growth, edits, hover, start, memory, hostile };
