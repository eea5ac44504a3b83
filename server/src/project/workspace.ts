/** What is found around a file: its configuration, its compilation database and the root of its project. */
import { basename, dirname, join } from 'node:path';
import type { SourceUnit } from '../c/sources';
import { DEFAULT_TARGET } from '../c/targets';
import type { Written } from '../ir/program';
import type { Problem, Span } from '../ir/source';
import type { CompilerFlags } from './compiler-flags';
import type { Config } from './config';
import type { Database } from './database';
import type { FileSystem } from './file-system';
import { configModule, databaseModule, sourcesModule } from './on-demand';
import { foldersUpFrom, isWithin } from './paths';
import type { ExtraFlags, LoadedProject } from './project';
import { Snapshot } from './snapshot';

export const CONFIG_NAME = 'driftbound.json';
export const DATABASE_NAME = 'compile_commands.json';

/** Where CMake, Meson, the IDEs of ST, JetBrains and Espressif, and Zephyr's west build. */
const BUILD_FOLDER = /^(_?build.*|out|debug|release|cmake-build-.*)$/i;

interface Whereabouts {
  /** The search starts here. */
  readonly folder: string;
  /** The editor's workspace folder. */
  readonly openFolder?: string | null;
  readonly cwd?: string;
  readonly configFile?: string | undefined;
  readonly databaseFile?: string | undefined;
}

export class Workspace {
  readonly host: Snapshot;
  readonly config: Config | null;
  private readonly database: Database | null;
  private readonly problems: Problem[] = [];

  constructor(
    private readonly files: FileSystem,
    where: Whereabouts,
  ) {
    const host = (this.host = new Snapshot(files));
    const configFile =
      where.configFile ?? this.firstPresent(foldersUpFrom(where.folder).map((folder) => join(folder, CONFIG_NAME)));
    this.config = configFile === undefined ? null : this.readConfig(configFile);
    host.root = this.findRoot(where);
    const databaseFile = where.databaseFile ?? this.findDatabase(where.folder);
    this.database =
      databaseFile === undefined ? null : new (databaseModule().Database)(host, databaseFile, this.problems);
  }

  /** Whether the configuration makes one program of its files, and does not only hold settings for each. */
  get describesProgram(): boolean {
    const { config } = this;
    return config !== null && ((config.sources ?? config.database ?? config.entry) !== null || config.step.length > 0);
  }

  /** Those of `sources`; or else of the database; or else every C file under the configuration. */
  sources(problems = this.problems): string[] {
    const { config, database } = this;
    if (!config || (!config.sources && database)) return database?.sources ?? [];
    const everything = [{ value: '**/*.c', span: { file: config.file, start: 0, end: 0 } }];
    return sourcesModule().expandSources(this.host, dirname(config.file), config.sources ?? everything, problems);
  }

  /** The configured entry belongs to the `whole` program, and may well be missing from a part of it. */
  load(sources: readonly string[], whole: boolean, extra: ExtraFlags): LoadedProject {
    const { config, host } = this;
    const flags = sources.map((file) => this.database?.flagsFor(file, host.root) ?? null);
    const entries = whole ? config : null;
    const project = {
      root: host.root,
      units: sources.map((file, index) => this.unit(file, flags[index], extra)),
      configFile: config?.file ?? null,
      settings: config?.settings ?? {},
      target: config?.target ?? flags.find((each) => each?.target)?.target ?? DEFAULT_TARGET,
      inputs: config?.inputs ?? [],
      entry: entries?.entry ?? null,
      init: entries?.init ?? [],
      step: entries?.step ?? [],
      ignores: config?.ignores ?? [],
      problems: this.problems,
    };
    return { project, host };
  }

  /** The first folder that has a header wins, and the last definition of a macro. */
  private unit(file: string, flags: CompilerFlags | null, extra: ExtraFlags): SourceUnit {
    const { config } = this;
    return {
      file,
      includePaths: [
        ...extra.includePaths,
        ...(config?.includePaths.map(({ value }) => value) ?? []),
        ...(flags?.includePaths ?? []),
      ],
      quoteIncludePaths: flags?.quoteIncludePaths ?? [],
      defines: [...(flags?.defines ?? []), ...(config?.defines ?? []), ...extra.defines],
      undefines: flags?.undefines ?? [],
      forcedIncludes: [...(flags?.forcedIncludes ?? []), ...(config?.forcedIncludes ?? [])],
      insertedDirectives: config?.statements.map(({ value }) => value) ?? [],
    };
  }

  private firstPresent(paths: readonly string[]): string | undefined {
    return paths.find((path) => this.host.read(path).kind !== 'missing');
  }

  private readConfig(file: string): Config {
    const content = this.host.read(file);
    if (content.kind === 'unreadable')
      this.reject({ file, start: 0, end: 0 }, `The file cannot be read: ${content.reason}.`);
    const config = configModule().parseConfig(file, content.kind === 'text' ? content.text : '');
    this.problems.push(...config.problems);
    for (const { value, span } of config.includePaths) {
      const isReported = config.problems.some((problem) => problem.span.start === span.start);
      if (!isReported && !this.files.isFolder(value)) this.reject(span, `There is no folder ${value}.`);
    }
    for (const { value, span } of config.statements) {
      const target = this.host.read(value.file);
      if (target.kind !== 'text') this.reject(span, `There is no source file ${value.file}.`);
      else if (target.text.trimEnd().split(/\r\n?|\n/).length < value.line)
        this.reject(span, `${basename(value.file)} has no line ${value.line}.`);
    }
    return config;
  }

  /** Headers are looked for nearest first, so a root that is too wide costs little. */
  private findRoot({ folder, openFolder, cwd }: Whereabouts): string {
    const holding = (candidate: string | null | undefined) =>
      candidate && isWithin(candidate, folder) ? candidate : undefined;
    const repository =
      holding(openFolder) ?? foldersUpFrom(folder).find((each) => this.files.exists(join(each, '.git')));
    const configured = this.config ? dirname(this.config.file) : undefined;
    if (configured) return repository && isWithin(repository, configured) ? repository : configured;
    if (repository) return repository;
    const own = /^(src|sources?)$/i.test(basename(folder)) ? dirname(folder) : folder;
    return cwd && isWithin(cwd, own) ? cwd : own;
  }

  private findDatabase(start: string): string | undefined {
    if (this.config?.database) return this.configuredDatabase(this.config.database);
    const inside = (folder: string, pattern: RegExp) =>
      this.files
        .listing(folder)
        .folders.filter((name) => pattern.test(name))
        .map((name) => join(folder, name));
    for (const folder of foldersUpFrom(start).filter((each) => isWithin(this.host.root, each))) {
      const builds = inside(folder, BUILD_FOLDER);
      const places = [folder, join(folder, 'build'), ...builds, ...builds.flatMap((build) => inside(build, /./))];
      const found = this.firstPresent(places.map((place) => join(place, DATABASE_NAME)));
      if (found) return found;
    }
    return undefined;
  }

  private configuredDatabase({ value, span }: Written<string>): string | undefined {
    const found = this.firstPresent([value, join(value, DATABASE_NAME)]);
    if (!found) this.reject(span, `There is no compilation database at ${value}. Has the project been built?`);
    return found;
  }

  private reject(span: Span, message: string): void {
    this.problems.push({ span, message, code: 'directive' });
  }
}
