/** What a compiler's arguments say about preprocessing and types. All others are passed over. */
import type { TargetName } from '../c/sources';
import { OPTION_MACROS } from '../c/targets';
import { resolveWritten } from './paths';

export interface CompilerFlags {
  readonly includePaths: readonly string[];
  readonly quoteIncludePaths: readonly string[];
  readonly defines: readonly string[];
  readonly undefines: readonly string[];
  readonly forcedIncludes: readonly string[];
  /** What the compiler's name or its `--target` implies. */
  readonly target: TargetName | null;
}

type Role = 'include' | 'system' | 'after' | 'quote' | 'define' | 'undefine' | 'forced' | 'target' | 'other';

/** GCC's and Clang's, with those of IAR, Keil and TI. The first that a word starts with applies. */
// prettier-ignore
const OPTIONS: readonly (readonly [string, Role])[] = [
  ['-include-pch', 'other'], ['-o', 'other'], ['-MF', 'other'], ['-MT', 'other'], ['-MQ', 'other'],
  ['--include_path', 'include'], ['--include-directory', 'include'], ['-I', 'include'], ['-isystem', 'system'],
  ['-idirafter', 'after'], ['-iquote', 'quote'], ['-D', 'define'], ['--define-macro', 'define'], ['--define', 'define'],
  ['-U', 'undefine'], ['--undefine-macro', 'undefine'], ['--undefine', 'undefine'], ['-include', 'forced'],
  ['--include', 'forced'], ['-imacros', 'forced'], ['--preinclude', 'forced'], ['--target', 'target'], ['-target', 'target'],
];
/** Elsewhere these would be paths, so they count only for `cl` and `clang-cl`. */
const MICROSOFT_OPTIONS: typeof OPTIONS = [
  ['/I', 'include'],
  ['/D', 'define'],
  ['/U', 'undefine'],
  ['/FI', 'forced'],
  ['-FI', 'forced'],
];

const TARGET_OF_TOOL: readonly (readonly [RegExp, TargetName])[] = [
  [/^(avr-|avr$|iccavr)/, 'avr'],
  [/^(msp430|icc430|cl430)/, 'msp430'],
  [/^(riscv32|riscv-none|iccriscv)/, 'riscv32'],
  [/^(arm(?!64)|thumb|iccarm|tiarm)/, 'arm32'],
  [/^x86_64-.*(linux|elf)/, 'x86_64'],
];

const TYPE_OPTIONS: ReadonlyMap<string, string> = new Map([
  ['-funsigned-char', `-D${OPTION_MACROS.unsignedChar}`],
  ['-fsigned-char', `-U${OPTION_MACROS.unsignedChar}`],
  ['-fshort-enums', `-D${OPTION_MACROS.shortEnums}`],
  ['-fno-short-enums', `-U${OPTION_MACROS.shortEnums}`],
  ['-fsingle-precision-constant', `-D${OPTION_MACROS.singleConstants}`],
]);

const STANDARD_VERSIONS: Readonly<Record<string, string>> = { 99: '199901L', 17: '201710L', 18: '201710L' };

/** A relative forced include is looked for in `directory` first, which needs `exists`. */
export function readFlags(
  words: readonly string[],
  directory: string,
  exists: (path: string) => boolean,
): CompilerFlags {
  const [compiler = '', ...rest] = /(^|[\\/])s?ccache(\.exe)?$/.test(words[0]) ? words.slice(1) : words;
  let tool = compiler.replace(/^.*[\\/]/, '').toLowerCase();
  const options = /^(clang-)?cl(\.exe)?$/.test(tool) ? [...MICROSOFT_OPTIONS, ...OPTIONS] : OPTIONS;
  const implied = tool.startsWith('arm-none-eabi-') ? ['-fshort-enums'] : [];
  const queue = [...implied, ...rest]
    .filter((word) => !/^-X(clang|preprocessor)$/.test(word))
    .flatMap((word) => (word.startsWith('-Wp,') ? word.split(',').slice(1) : (TYPE_OPTIONS.get(word) ?? word)));
  const folders = { include: [] as string[], system: [] as string[], after: [] as string[], quote: [] as string[] };
  const defines = new Map<string, string>();
  const undefines: string[] = [];
  const forcedIncludes: string[] = [];
  for (let index = 0; index < queue.length; index++) {
    const word = queue[index];
    const version = STANDARD_VERSIONS[/^-std=(?:c|gnu)(\d\d)$/.exec(word)?.[1] ?? ''] as string | undefined;
    if (version) defines.set('__STDC_VERSION__', `__STDC_VERSION__=${version}`);
    if (/^-march=rv32/.test(word)) tool = 'riscv32';
    const [option, role] = options.find(([name]) => word.startsWith(name)) ?? [];
    if (!option || !role) continue;
    const value = word === option ? (queue.at(++index) ?? '') : word.slice(option.length).replace(/^=/, '');
    if (value === '' || role === 'other') continue;
    if (role === 'define') {
      defines.set(value.replace(/[=(].*/s, ''), value);
    } else if (role === 'undefine') {
      defines.delete(value);
      undefines.push(value);
    } else if (role === 'forced') {
      const beside = resolveWritten(directory, value);
      forcedIncludes.push(exists(beside) ? beside : value);
    } else if (role === 'target') {
      tool = value;
    } else {
      folders[role].push(resolveWritten(directory, value));
    }
  }
  return {
    includePaths: [...folders.include, ...folders.system, ...folders.after],
    quoteIncludePaths: folders.quote,
    defines: [...defines.values()],
    undefines,
    forcedIncludes,
    target: TARGET_OF_TOOL.find(([name]) => name.test(tool))?.[1] ?? null,
  };
}
