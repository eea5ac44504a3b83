/** The one entry point: sources and options in, plain data out. */
export { Analyser } from './analyser';
export type { Analysis } from './analysis';
export { directiveCompletions, directiveHover } from './directive-help';
export { Cancelled } from './options';
export type { AnalysisOptions, Control, Flags, Progress } from './options';
export type * from './report';
