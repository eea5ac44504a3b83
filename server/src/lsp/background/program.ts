/** An open document, and the program that it belongs to. */
import { basename } from 'node:path';
import type { Analyser, Analysis } from '../../analysis/api';
import { pathKey } from '../../project/paths';
import type { LoadedProject, Snapshot } from '../../project/project';
import { CONFIG_NAME } from '../../project/workspace';
import type { Scope } from '../messages';
import type { Move } from '../moves';

export interface Document {
  readonly uri: string;
  readonly path: string;
  readonly languageId: string;
  version: number;
  text: string;
  scope: Scope | null;
  /** Why it is not analysed, if it is not. */
  off: string | null;
  program: Program | null;
  /** Rises with each edit and each opening, so that what the user works on goes first. */
  attention: number;
  readonly openedAt: number;
}

/** A header belongs to an open program that includes it, and stands alone only if there is none. */
export function isHeader({ path }: Document): boolean {
  return !/\.(c|drift)$/i.test(path) && basename(path) !== CONFIG_NAME;
}

/** The same for every document of one program. */
export function programKey({ project: { units, configFile, root } }: LoadedProject): string {
  return pathKey(units.length === 1 ? units[0].file : (configFile ?? root));
}

export class Result {
  private readonly moves = new Map<string, Move[]>();

  constructor(
    readonly analysis: Analysis,
    readonly host: Snapshot,
  ) {}

  /** The text that was analysed; null for a file that played no part. */
  textOf(path: string): string | null {
    return this.host.dependencies.has(path) ? this.analysis.text(path) : null;
  }

  /** The edits of a file since it was analysed. */
  movesIn(path: string): readonly Move[] {
    return this.moves.get(pathKey(path)) ?? [];
  }

  follow(path: string, moves: readonly Move[]): void {
    this.moves.set(pathKey(path), [...this.movesIn(path), ...moves]);
  }
}

export class Program {
  /** The last run that finished. */
  result: Result | null = null;
  /** Something that the result rests on has changed. */
  stale = true;
  /** What the latest run has read, whether or not it finished. */
  host: Snapshot | null = null;
  /** Whether the last search for safe clocks was too long to wait for. */
  searchIsSlow = false;

  constructor(
    readonly key: string,
    readonly analyser: Analyser,
  ) {}

  /** The result, if it is of the present text. */
  get current(): Result | null {
    return this.stale ? null : this.result;
  }

  get searchPending(): boolean {
    return this.current?.analysis.report.searchPending ?? false;
  }
}
