/** Everything that one run of the front end and the engine produced, from which reports and answers are made. */
import type { EngineResult, Entry, Finding, Location } from '../engine/contract';
import { NOTE_KINDS } from '../engine/contract';
import type { Program } from '../ir/program';
import type { Problem, Site, Span } from '../ir/source';
import { NO_SITE } from '../ir/source';
import type { LoadedProject } from '../project/project';
import type { FindingKind } from './report';
import type { Settings } from './settings';
import type { Sources } from './sources';

export interface Run {
  readonly loaded: LoadedProject;
  readonly sources: Sources;
  readonly program: Program;
  readonly settings: Settings;
  readonly entry: Entry | null;
  readonly result: EngineResult;
  /** From every stage before the engine. */
  readonly problems: readonly Problem[];
}

/** Where to put what concerns the program as a whole: the start of its first file. */
export function anchorOf({ project }: LoadedProject): Span {
  return { file: project.units[0]?.file ?? project.configFile ?? project.root, start: 0, end: 0 };
}

export function siteAt(run: Run, location: Location | null): Site {
  const definition = location && run.program.functions.get(location.function);
  if (!definition) return { span: anchorOf(run.loaded) };
  return location.site === NO_SITE ? { span: definition.nameSpan } : definition.site(location.site);
}

export function functionName(run: Run, location: Location): string {
  return run.program.functions.get(location.function)?.name ?? location.function;
}

export function locationKey(location: Location): string {
  return `${location.function}#${location.site}`;
}

export function isNote({ kind }: Pick<Finding, 'kind'>): boolean {
  return (NOTE_KINDS as readonly FindingKind[]).includes(kind);
}
