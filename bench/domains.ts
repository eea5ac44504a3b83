/** What each domain is worth: false alarms and time as it is switched off. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { DOMAIN_NAMES, type DomainName } from '../server/src/engine/contract';
import { analyse } from '../test/support/analyse';
import type { Files } from './generator/diagram';
import { printHeading, printRow } from './table';
import { STYLES } from './workload';

function programsIn(...folders: string[]): Files[] {
  return folders.flatMap((folder) => {
    const root = resolve(__dirname, '../test', folder);
    const names = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((name) => /(?<!_bug)\.c$/.test(name));
    return names.map((name) => ({ 'main.c': readFileSync(join(root, name), 'utf8') }));
  });
}

/** An alarm is false unless its line says that a real run can fail there. */
function falseAlarms(files: Files, disabled: readonly DomainName[]): number {
  const analysis = analyse(files, { flags: { disabled }, search: false });
  const { alarms, errors } = analysis.report;
  if (errors.length > 0) throw new Error(`A program was not analysed: ${errors[0].message}`);
  return alarms.filter(({ where, kind }) => !analysis.line(where.file, where.start.line).includes(`expect: ${kind}`))
    .length;
}

export function printDomainTable(lines: number, seed: number): void {
  const groups: Record<string, Files[]> = {
    Cases: programsIn('cases'),
    'Control programs': programsIn('programs/control', 'programs/time', 'programs/quiet'),
    Sheets: [STYLES.sheets(lines, seed)],
    Library: [STYLES.library(lines, seed)],
  };
  const cells = (disabled: readonly DomainName[]) =>
    Object.values(groups).map((programs) => {
      const start = performance.now();
      const alarms = programs.reduce((sum, files) => sum + falseAlarms(files, disabled), 0);
      return `${alarms} (${((performance.now() - start) / 1000).toFixed(1)} s)`;
    });
  // The first row must not pay for warming up the JavaScript engine.
  cells([]);
  const sizes = Object.entries(groups).map(
    ([name, { length }]) => `${name} (${length > 1 ? length : `${lines.toLocaleString('en')} lines`})`,
  );
  printHeading('False alarms and time', ['Switched off', ...sizes]);
  printRow(['nothing', ...cells([])]);
  for (const name of DOMAIN_NAMES) printRow([name, ...cells([name])]);
  printRow(['all but intervals', ...cells(DOMAIN_NAMES)]);
}
