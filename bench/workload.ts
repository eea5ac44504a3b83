/** A generated controller on the disk. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Files } from './generator/diagram';
import { libraryController } from './generator/library';
import { sheetsController } from './generator/sheets';

export const STYLES = { sheets: sheetsController, library: libraryController };
export type Style = keyof typeof STYLES;

export interface Workload {
  readonly folder: string;
  readonly files: Files;
  /** The names of its C files. */
  readonly sources: readonly string[];
  readonly lines: number;
}

export function writeWorkload(files: Files, folder: string): Workload {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const lines = Object.values(files).reduce((sum, text) => sum + text.split('\n').length - 1, 0);
  return { folder, files, lines, sources: Object.keys(files).filter((name) => name.endsWith('.c')) };
}

export async function withWorkload<Result>(
  files: Files,
  use: (workload: Workload) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'driftbound-bench-'));
  try {
    return await use(writeWorkload(files, folder));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
