/** `npm run bench -- --help` lists the commands. */
import { cpus, totalmem } from 'node:os';
import { Argument, Command, Option } from 'commander';
import { MEASURES, type Settings } from './measures';
import { STYLES, writeWorkload, type Style } from './workload';

const styles = Object.keys(STYLES);
const program = new Command('npm run bench --');

program
  .command('measure', { isDefault: true })
  .description('print the tables of speed and memory; all of them by default')
  .addArgument(new Argument('[measures...]').choices(Object.keys(MEASURES)))
  .addOption(new Option('--styles <styles...>', 'styles of controller').choices(styles).default(styles))
  .option('--lines <sizes>', "sizes, with commas between them, in place of each measure's own", (text) =>
    text.split(',').map(Number),
  )
  .option('--seed <seed>', 'seed of the generator', Number, 1)
  .option('--repeats <count>', 'fresh runs of which the median is taken', Number, 1)
  .option('--edits <count>', 'edits over which memory is watched', Number, 1000)
  .action(async (names: (keyof typeof MEASURES)[], settings: Settings) => {
    console.log(
      `${cpus()[0].model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`,
    );
    for (const measure of names.length > 0 ? names.map((name) => MEASURES[name]) : Object.values(MEASURES))
      await measure(settings);
  });

program
  .command('domains')
  .description('print the table of false alarms and time as each domain is switched off')
  .option('--lines <count>', 'size of the generated controllers', Number, 5000)
  .option('--seed <seed>', 'seed of the generator', Number, 1)
  .action(async ({ lines, seed }) => (await import('./domains')).printDomainTable(lines, seed));

program
  .command('generate')
  .description('write a controller to a folder')
  .addArgument(new Argument('<style>').choices(styles))
  .argument('<lines>', 'its size', Number)
  .argument('<folder>')
  .option('--seed <seed>', 'seed of the generator', Number, 1)
  .action(
    (style: Style, lines: number, folder: string, { seed }) => void writeWorkload(STYLES[style](lines, seed), folder),
  );

void program.parseAsync();
