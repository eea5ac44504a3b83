/** Ties each variable that grows with the clock to the findings that it causes. */
import type { GrowingVariable } from '../../engine/contract';
import type { Findings } from '../build-report';
import type { Described } from '../diagnostics';
import { locationKey } from '../run';

/** Holds no position, so that an open plot follows its variable through edits. */
export function plotId({ name, global, location }: GrowingVariable): string {
  return `${global ?? location.function}#${name}`;
}

export function causes(variable: GrowingVariable, { finding }: Described): boolean {
  const place = locationKey(variable.location);
  if (finding.origins.some((origin) => origin.kind === 'growing' && locationKey(origin.location) === place))
    return true;
  const inScope = variable.global !== null || variable.location.function === finding.location.function;
  const named = finding.variable === variable.name || finding.origins.some((origin) => origin.name === variable.name);
  return locationKey(finding.location) === place || (inScope && named);
}

/** The findings that a limit on the clock removes, earliest first. */
export function timedFindings({ described }: Findings): Described[] {
  const clockOf = ({ reported }: Described) => reported.safeClock ?? Infinity;
  return described.filter((each) => each.reported.safeClock !== null).sort((a, b) => clockOf(a) - clockOf(b));
}
