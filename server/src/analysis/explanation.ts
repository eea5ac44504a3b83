/** The related locations of a finding: from where the value comes, through the calls, to the operation. */
import type { Finding, Origin } from '../engine/contract';
import type { Message } from './report';
import { functionName, siteAt, type Run } from './run';
import { quote } from './wording/quoting';

export function unboundedOrigins(finding: Finding): Origin[] {
  return finding.origins.filter((origin) => origin.kind === 'unbounded-input');
}

function originMessage({ kind, name, source }: Origin): string {
  if (kind === 'growing') return `${quote(name)} grows with the clock here.`;
  if (kind === 'bounded-input') return `The input ${quote(name)} enters here.`;
  if (source === 'uninitialised') return `${quote(name)} may have no value yet.`;
  return `${quote(name)} enters here, with no known range.`;
}

export function explain(run: Run, finding: Finding): Message[] {
  const { origins, calls, location } = finding;
  // Inputs come before the variables that they make grow.
  const ordered = [
    ...origins.filter((each) => each.kind !== 'growing'),
    ...origins.filter((each) => each.kind === 'growing'),
  ];
  const own = siteAt(run, location).span;
  const elsewhere = ordered.filter((origin) => {
    const { file, start } = siteAt(run, origin.location).span;
    return file !== own.file || start !== own.start;
  });
  return [
    ...elsewhere.map((origin) => ({ location: origin.location, message: originMessage(origin) })),
    ...calls.map((call, index) => {
      const [caller, callee] = [call, calls[index + 1] ?? location].map((each) => quote(functionName(run, each)));
      return { location: call, message: `${caller} calls ${callee} here.` };
    }),
  ].map((step) => ({ where: run.sources.range(siteAt(run, step.location).span), message: step.message }));
}
