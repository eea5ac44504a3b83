/** The grammar of the command line. */
import { Command, InvalidArgumentError, Option } from 'commander';
import { description, version } from '../../../package.json';
import type { Flags } from '../analysis/api';
import { DOMAIN_NAMES, type DomainName } from '../engine/contract';
import { nearest, parseSetting, ROUNDINGS, TARGET_NAMES, type Setting, type SettingName } from '../ir/directives';
import type { CommandLine } from '../project/project';

const FORMATS = ['text', 'json', 'sarif'] as const;

export interface CheckRequest {
  readonly commandLine: CommandLine;
  readonly flags: Flags;
  readonly format: (typeof FORMATS)[number];
}

export interface Actions {
  check(request: CheckRequest): Promise<void>;
  lsp(): Promise<void>;
}

interface CheckOptions extends Omit<Flags, 'disabled'> {
  readonly format: CheckRequest['format'];
  readonly I?: string[];
  readonly D?: string[];
  readonly p?: string;
  readonly disable?: DomainName[];
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function collectDefine(value: string, earlier?: readonly string[]): string[] {
  if (!/^[\p{L}_$][\p{L}\d_$]*(\(.*\))?(=|$)/u.test(value)) throw new InvalidArgumentError('Write NAME or NAME=VALUE.');
  return collect(value, earlier);
}

function setting<Name extends SettingName>(name: Name, value: string): Extract<Setting, { kind: Name }> {
  const parsed = parseSetting(name, value);
  if (parsed.kind === 'mistake') throw new InvalidArgumentError(parsed.message);
  return parsed as Extract<Setting, { kind: Name }>;
}

function collectDomains(list: string, earlier: readonly DomainName[] = []): DomainName[] {
  const named = list.split(',').map((word) => {
    const domain = DOMAIN_NAMES.find((name) => name === word.trim());
    if (domain) return domain;
    throw new InvalidArgumentError(
      `Did you mean ${nearest(word, DOMAIN_NAMES)}? The domains are ${DOMAIN_NAMES.join(', ')}.`,
    );
  });
  return [...earlier, ...named];
}

/** Throws commander's error, after printing its message, where commander would exit. */
export async function dispatch(words: readonly string[], actions: Actions): Promise<void> {
  const program = new Command('driftbound').description(description).version(version).exitOverride();
  program.showHelpAfterError('Run `driftbound --help` or `driftbound check --help` for the usage.');

  program
    .command('check')
    .description('analyse the files as one program; with none, the project in driftbound.json')
    .argument('[files...]', 'C sources, or one .drift model')
    .addOption(new Option('--format <format>', 'the form of the report').choices(FORMATS).default('text'))
    .option('-I <dir>', 'look for headers in this folder', collect)
    .option('-D <name[=value]>', 'define a macro', collectDefine)
    .option('-p <compile_commands.json>', 'take sources and flags from this compilation database')
    .option('--entry <function>', 'start here instead of at main')
    .option(
      '--max-clock <n>',
      'the most ticks in a run, or a time such as 10h',
      (value) => setting('max-clock', value).limit,
    )
    .option(
      '--tick-rate <hz>',
      'ticks a second, to show the clock as time',
      (value) => setting('tick-rate', value).hertz,
    )
    .addOption(new Option('--target <name>', 'the processor, which fixes the sizes of types').choices(TARGET_NAMES))
    .addOption(new Option('--rounding <mode>', 'the IEEE rounding modes to cover').choices(ROUNDINGS))
    .option('--disable <domain[,domain]>', `switch off any of ${DOMAIN_NAMES.join(', ')}`, collectDomains)
    .addHelpText(
      'after',
      '\nExit status: 0 all proved (notes aside), 1 alarms, 2 wrong usage or code that could not be analysed.',
    )
    .action((files: string[], { format, I = [], D = [], p, disable, ...flags }: CheckOptions) =>
      actions.check({
        commandLine: { cwd: process.cwd(), files, includePaths: I, defines: D, database: p ?? null },
        flags: { ...flags, disabled: disable },
        format,
      }),
    );

  program
    .command('lsp')
    .description('run the language server, for any editor')
    .option('--stdio', 'talk over standard input and output')
    .option('--clientProcessId <pid>', 'exit when this process does')
    .action(() => actions.lsp());

  await program.parseAsync(words, { from: 'user' });
}
