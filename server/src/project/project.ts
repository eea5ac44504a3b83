/** What to analyse and with which settings: the command line, `driftbound.json` and the compilation database, merged. */
import { basename, dirname, join, resolve } from 'node:path';
import type { CompileRequest, SourceUnit, TargetName } from '../c/sources';
import type { WrittenSettings } from '../ir/program';
import type { Problem, Span } from '../ir/source';
import { FileSystem } from './file-system';
import { configModule } from './on-demand';
import { pathKey } from './paths';
import type { Snapshot } from './snapshot';
import { CONFIG_NAME, DATABASE_NAME, Workspace } from './workspace';

export { FileSystem, type Snapshot };

/** An `ignore` of the configuration. It hides these kinds wherever all of `file`, `function` and `line` match. */
export interface ConfiguredIgnore {
  readonly kinds: readonly string[];
  readonly reason: string;
  /** Absolute. Null matches every file. */
  readonly file: string | null;
  readonly function: string | null;
  /** Starts at 1. */
  readonly line: number | null;
  /** Where it is written in the configuration. */
  readonly span: Span;
}

export interface ConfiguredName {
  readonly name: string;
  readonly span: Span;
}

export interface Project {
  /** The folder in which headers are looked for. */
  readonly root: string;
  readonly units: readonly SourceUnit[];
  readonly configFile: string | null;
  /** From the configuration; a directive overrides them. Each span is that of the JSON value. */
  readonly settings: WrittenSettings;
  /** The configuration's target, or else the one that the compilation database implies, or else the default. */
  readonly target: TargetName;
  readonly inputs: CompileRequest['inputs'];
  readonly entry: ConfiguredName | null;
  readonly init: readonly ConfiguredName[];
  readonly step: readonly ConfiguredName[];
  readonly ignores: readonly ConfiguredIgnore[];
  /** Faults of the configuration or the compilation database. Their files can be read through the host. */
  readonly problems: readonly Problem[];
}

/** From flags or the editor's settings. They win over the configuration. */
export interface ExtraFlags {
  readonly includePaths: readonly string[];
  readonly defines: readonly string[];
}

/** Paths may be relative to `cwd`. */
export interface CommandLine extends ExtraFlags {
  readonly cwd: string;
  /** Sources, folders of sources, or a configuration. */
  readonly files: readonly string[];
  /** `-p`: a `compile_commands.json`, or its folder. */
  readonly database: string | null;
}

export interface TextEdit {
  readonly span: Span;
  readonly text: string;
}

/** The command line names nothing to analyse, or something that is not there. */
export class UsageError extends Error {}

export interface LoadedProject {
  readonly project: Project;
  /** Give it to the front end, and use it to read the text that a span refers to. Load again for each analysis. */
  readonly host: Snapshot;
}

function sourcesNamedBy(files: FileSystem, path: string, written: string): readonly string[] {
  if (!files.exists(path)) throw new UsageError(`There is no file ${written}.`);
  if (!files.isFolder(path)) return [path];
  const tree = files.tree(path);
  const sources = tree.files.filter((file) => /\.c$/i.test(file));
  if (!tree.complete)
    throw new UsageError(`The folder ${written} has too many files to search. Name narrower folders.`);
  if (sources.length === 0) throw new UsageError(`The folder ${written} has no C file.`);
  return sources;
}

function databaseNamedBy(files: FileSystem, { cwd, database }: CommandLine): string | undefined {
  if (database === null) return undefined;
  const path = resolve(cwd, database);
  const file = files.isFolder(path) ? join(path, DATABASE_NAME) : path;
  if (!files.exists(file)) throw new UsageError(`There is no compilation database at ${database}.`);
  return file;
}

/** For `driftbound check`. Throws `UsageError`. */
export function loadFromCommandLine(files: FileSystem, commandLine: CommandLine): LoadedProject {
  const { cwd } = commandLine;
  const named = [
    ...new Set(commandLine.files.flatMap((written) => sourcesNamedBy(files, resolve(cwd, written), written))),
  ];
  const given = named.filter((path) => !/\.jsonc?$/i.test(path));
  const namedDatabase = named.find((path) => basename(path) === DATABASE_NAME);
  const configs = named.filter((path) => !given.includes(path) && path !== namedDatabase);
  if (configs.length > 1) throw new UsageError('Name one configuration at most.');
  const databaseFile = databaseNamedBy(files, commandLine) ?? namedDatabase;
  const first = given.at(0) ?? configs.at(0);
  const workspace = new Workspace(files, {
    folder: first ? dirname(first) : cwd,
    cwd,
    configFile: configs.at(0),
    databaseFile,
  });
  const extra = {
    includePaths: commandLine.includePaths.map((folder) => resolve(cwd, folder)),
    defines: commandLine.defines,
  };
  if (given.length > 0) {
    const whole = !workspace.config?.sources || workspace.sources([]).every((source) => given.includes(source));
    return workspace.load(given, whole, extra);
  }
  const loaded = workspace.load(workspace.sources(), true, extra);
  const { units, problems, configFile } = loaded.project;
  if (units.length > 0 || problems.length > 0) return loaded;
  if (configFile ?? databaseFile) throw new UsageError(`${configFile ?? databaseFile} names no C file.`);
  throw new UsageError(`There is nothing to check. Name some files, or write a ${CONFIG_NAME} that lists them.`);
}

/**
 * For a file open in an editor: the configured program if the file is one of its sources (or its `driftbound.json`),
 * or else the file alone with the flags that apply to it. `folder` is its workspace folder, if it has one.
 */
export function loadForDocument(
  files: FileSystem,
  path: string,
  folder: string | null,
  { includePaths, defines }: ExtraFlags = { includePaths: [], defines: [] },
): LoadedProject {
  const workspace = new Workspace(files, { folder: dirname(path), openFolder: folder });
  const extra = { includePaths: includePaths.map((each) => resolve(folder ?? dirname(path), each)), defines };
  // The open file keeps the editor's spelling of its path.
  const sources = workspace.describesProgram
    ? workspace.sources().map((each) => (pathKey(each) === pathKey(path) ? path : each))
    : [];
  const whole = basename(path) === CONFIG_NAME || sources.includes(path);
  return workspace.load(whole ? sources : [path], whole, extra);
}

/** The edit of `driftbound.json` that sets `max-clock`, whether or not it is there. Null with no configuration. */
export function maxClockEdit({ project, host }: LoadedProject, ticks: number): TextEdit | null {
  if (project.configFile === null) return null;
  const content = host.read(project.configFile);
  return content.kind === 'text' ? configModule().editMaxClock(project.configFile, content.text, ticks) : null;
}
