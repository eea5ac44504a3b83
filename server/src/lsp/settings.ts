/** The `driftbound` section of the editor's settings. */

export interface Settings {
  readonly enable: boolean;
  readonly includePaths: readonly string[];
  readonly defines: readonly string[];
  readonly codeLens: boolean;
  readonly inlayHints: boolean;
  readonly dimUnreachable: boolean;
  /** `quiet` suits an editor in which another server reports them. */
  readonly syntaxErrors: 'all' | 'quiet';
  /** The heap of the analysis in megabytes, if the user has set it. */
  readonly memoryLimit: number | undefined;
}

export const SECTION = 'driftbound';

/** Node ends the whole process, not only the thread, when a heap is too small to start in. */
const SMALLEST_HEAP_MB = 32;

export function field(value: unknown, name: string): unknown {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>)[name] : undefined;
}

/** Whatever is missing or of the wrong type takes its default. */
export function readSettings(section: unknown): Settings {
  const strings = (name: string) => [field(section, name)].flat().filter((each) => typeof each === 'string');
  const memory = field(section, 'memoryLimit');
  return {
    enable: field(section, 'enable') !== false,
    includePaths: strings('includePaths'),
    defines: strings('defines'),
    codeLens: field(section, 'codeLens') !== false,
    inlayHints: field(section, 'inlayHints') === true,
    dimUnreachable: field(section, 'dimUnreachable') !== false,
    syntaxErrors: field(section, 'syntaxErrors') === 'quiet' ? 'quiet' : 'all',
    memoryLimit: typeof memory === 'number' && memory > 0 ? Math.max(SMALLEST_HEAP_MB, Math.round(memory)) : undefined,
  };
}
