/** What to analyse and with which settings: the command line, `driftbound.json` and the compilation database, merged. */
import type { CompileRequest, SourceHost, SourceUnit, TargetName } from '../c/sources';
import type { WrittenSettings } from '../ir/program';
import type { Problem, Span } from '../ir/source';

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
  /** The configuration's target, or the default one. */
  readonly target: TargetName;
  readonly inputs: CompileRequest['inputs'];
  readonly entry: ConfiguredName | null;
  readonly init: readonly ConfiguredName[];
  readonly step: readonly ConfiguredName[];
  readonly ignores: readonly ConfiguredIgnore[];
  /** Faults of the configuration or the compilation database. Their files can be read through the host. */
  readonly problems: readonly Problem[];
}

/** Paths may be relative to `cwd`. */
export interface CommandLine {
  readonly cwd: string;
  readonly files: readonly string[];
  readonly includePaths: readonly string[];
  readonly defines: readonly string[];
  /** `-p`: a `compile_commands.json`, or its folder. */
  readonly database: string | null;
}

export interface TextEdit {
  readonly span: Span;
  readonly text: string;
}

/** The command line names nothing to analyse, or something that is not there. */
export declare class UsageError extends Error {}

/** A view of the files for one analysis. It reads each file once, and remembers what was asked of it. */
export interface Snapshot extends SourceHost {
  /** Every path read or found missing so far. A change to any of them makes the analysis stale. */
  readonly dependencies: ReadonlySet<string>;
  /** Whether creating, changing or deleting `path` may change the analysis: a dependency, or a new source or header. */
  dependsOn(path: string): boolean;
}

/** The disk, under the editor's unsaved buffers. Keep one for the life of the process. Will live in `./file-system`. */
export declare class FileSystem {
  /** `path` is absolute; an untitled buffer may use any absolute path that is not on the disk. */
  setOverlay(path: string, text: string): void;
  removeOverlay(path: string): void;
  /** Call when a file is created or deleted. Changes of content are noticed without it. */
  forgetListings(): void;
}

export interface LoadedProject {
  readonly project: Project;
  /** Give it to the front end, and use it to read the text that a span refers to. Load again for each analysis. */
  readonly host: Snapshot;
}

/** For `driftbound check`. Throws `UsageError`. */
export declare function loadFromCommandLine(files: FileSystem, commandLine: CommandLine): LoadedProject;

/**
 * For a file open in an editor: the configured program if the file is one of its sources (or its `driftbound.json`),
 * or else the file alone with the flags that apply to it. `folder` is its workspace folder, if it has one.
 */
export declare function loadForDocument(
  files: FileSystem,
  path: string,
  folder: string | null,
  extra?: { readonly includePaths: readonly string[]; readonly defines: readonly string[] },
): LoadedProject;

/** The edit of `driftbound.json` that sets `max-clock`, whether or not it is there. Null with no configuration. */
export declare function maxClockEdit(loaded: LoadedProject, ticks: number): TextEdit | null;
