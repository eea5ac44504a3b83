/** The report as a SARIF 2.1.0 log. */
import { createHash } from 'node:crypto';
import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../package.json';
import type { FileRange, Message, Report, ReportedFinding } from '../analysis/api';
import { KIND_MEANINGS } from '../analysis/wording/kinds';
import { pathWithin } from './paths';

const RULES = { ...KIND_MEANINGS, 'unused-ignore': 'An ignore directive hides nothing.' };

const LEVELS = { error: 'error', warning: 'warning', information: 'note' } as const;

const ROOT = 'SRCROOT';

/** In a message, brackets make links and braces make placeholders. A range cannot be a link without a target. */
function text(message: string): { text: string } {
  const mayLink = /\]\s*\(/.test(message);
  return { text: (mayLink ? message.replace(/[\\[\]]/g, '\\$&') : message).replace(/[{}]/g, '$&$&') };
}

function artifact(file: string, cwd: string): { uri: string; uriBaseId?: string } {
  const inside = isAbsolute(file) ? pathWithin(cwd, file) : file;
  if (inside === null) return { uri: pathToFileURL(file).href };
  return { uri: inside.split(sep).map(encodeURIComponent).join('/'), uriBaseId: ROOT };
}

export function sarifReport(report: Report, cwd: string): object {
  const location = ({ file, start, end }: FileRange) => ({
    physicalLocation: {
      artifactLocation: artifact(file, cwd),
      region: {
        startLine: start.line + 1,
        startColumn: start.character + 1,
        endLine: end.line + 1,
        endColumn: end.character + 1,
      },
    },
  });
  const notice =
    (level: string) =>
    ({ where, message }: Message) => ({ level, message: text(message), locations: [location(where)] });
  const fingerprint = (file: string, identity: string) => ({
    'driftbound/v1': createHash('sha256')
      .update(`${artifact(file, cwd).uri}|${identity}`)
      .digest('hex')
      .slice(0, 32),
  });
  const rule = (id: keyof typeof RULES) => ({ ruleId: id, ruleIndex: Object.keys(RULES).indexOf(id) });
  const result = (finding: ReportedFinding) => ({
    ...rule(finding.kind),
    ...notice(LEVELS[finding.severity])(finding),
    relatedLocations: finding.related.map(({ where, message }, id) => ({
      id,
      ...location(where),
      message: text(message),
    })),
    partialFingerprints: fingerprint(finding.where.file, finding.identity),
    properties: { certain: finding.certain, safeClock: finding.safeClock, unboundedInputs: finding.unboundedInputs },
  });
  const unusedIgnore = (ignore: Message, index: number) => {
    const earlier = report.unusedIgnores.slice(0, index);
    const repeat = earlier.filter(
      (each) => each.where.file === ignore.where.file && each.message === ignore.message,
    ).length;
    const partialFingerprints = fingerprint(ignore.where.file, `${ignore.message}|${repeat}`);
    return { ...rule('unused-ignore'), ...notice('note')(ignore), partialFingerprints };
  };

  const rules = Object.entries(RULES).map(([id, description]) => ({ id, shortDescription: { text: description } }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'Driftbound', version, rules } },
        originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(cwd).href.replace(/\/?$/, '/') } },
        columnKind: 'utf16CodeUnits',
        invocations: [
          {
            executionSuccessful: report.errors.length === 0,
            toolExecutionNotifications: [
              ...report.errors.map(notice('error')),
              ...report.assumptions.map(notice('note')),
            ],
          },
        ],
        results: [...report.alarms.map(result), ...report.notes.map(result), ...report.unusedIgnores.map(unusedIgnore)],
        properties: { checks: report.checks, safeClock: report.clock.safeClock },
      },
    ],
  };
}
