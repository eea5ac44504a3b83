/** The message of an alarm or a note: what may happen, when, the range found and the limit. */
import type { AlarmKind, Finding } from '../../engine/contract';
import { functionName, siteAt, type Run } from '../run';
import { LARGEST_CLOCK } from '../safe-clock';
import { limitEnds, limitText, poleText, upperText, valueText } from './numbers';
import { counted, ticks, timeAt } from './quantities';
import { printable, quote } from './quoting';

interface Phrases {
  /** `%` stands for the type. */
  readonly possible: string;
  readonly certain: string;
  /** What `found` is the range of. */
  readonly offender: string;
}

const PHRASES: Readonly<Record<AlarmKind, Phrases>> = {
  'division-by-zero': { possible: 'may divide by zero', certain: 'divides by zero', offender: 'the divisor' },
  'float-invalid': { possible: 'may give NaN', certain: 'gives NaN', offender: 'the operand' },
  'float-overflow': { possible: 'may overflow %', certain: 'overflows %', offender: 'the result' },
  'conversion-overflow': { possible: 'may not fit %', certain: 'does not fit %', offender: 'the value' },
  'int-overflow': { possible: 'may overflow %', certain: 'overflows %', offender: 'the result' },
  'invalid-shift': { possible: 'may be an invalid shift', certain: 'is an invalid shift', offender: 'the operand' },
  'index-out-of-bounds': { possible: 'may be out of bounds', certain: 'is out of bounds', offender: 'the index' },
  'invalid-pointer': {
    possible: 'may use an invalid pointer',
    certain: 'uses an invalid pointer',
    offender: 'the byte offset',
  },
  assertion: { possible: 'may fail', certain: 'fails', offender: 'the tested value' },
};

export function operationText(run: Run, finding: Finding): string {
  const { span, macro } = siteAt(run, finding.location);
  const text = run.sources.text(span);
  if (text === '') return `an operation in ${quote(functionName(run, finding.location))}`;
  return macro === undefined || macro === 'assert' ? quote(text) : `${quote(text)} (in macro ${quote(macro)})`;
}

function after(clock: number, tickRate: number | null): string {
  if (clock === 0) return 'after the first tick';
  return `after ${clock === LARGEST_CLOCK ? 'more than ' : ''}${ticks(clock, tickRate)}`;
}

function evidence({ kind, found, limit, type, detail }: Finding): string {
  const parts: string[] = [];
  if (found && kind in PHRASES) {
    const range = `${PHRASES[kind as AlarmKind].offender} ${valueText(found, type)}`;
    parts.push(limit && kind !== 'division-by-zero' ? `${range}, but must be ${limitText(limit, found, type)}` : range);
  }
  if (detail) parts.push(printable(detail));
  return parts.length > 0 ? `: ${parts.join('; ')}` : '';
}

function alarmMessage(run: Run, finding: Finding, kind: AlarmKind, safeClock: number | null): string {
  const { certain, type, unstablePole } = finding;
  const operation = operationText(run, finding);
  const subject = kind === 'assertion' ? `The assertion ${operation}` : operation.replace(/^an /, 'An ');
  const verb = PHRASES[kind][certain ? 'certain' : 'possible'].replace('%', () => type?.name ?? 'its type');
  const when = safeClock === null ? '' : ` ${after(safeClock, run.settings.tickRate)}`;
  const cause = unstablePole ? ` The filter is unstable: it has a pole at ${poleText(unstablePole)}.` : '';
  return `${subject} ${verb}${when}${evidence(finding)}.${cause}`;
}

/** For a note the time matters more than the count, so it comes first. */
function getsThere(clock: number | null, tickRate: number | null): string {
  if (clock === null) return '';
  if (tickRate === null || clock === 0 || clock === LARGEST_CLOCK)
    return ` It can get there ${after(clock, tickRate)}.`;
  return ` It can get there after ${timeAt(clock, tickRate)} (${counted(clock, 'tick')}).`;
}

export function findingMessage(run: Run, finding: Finding, safeClock: number | null): string {
  const { kind, type, limit, variable, increment } = finding;
  const name = () => (variable === undefined ? operationText(run, finding) : quote(variable));
  const when = getsThere(safeClock, run.settings.tickRate);
  const isSingle = type?.kind === 'float' && type.format === 'single';
  switch (kind) {
    case 'stall': {
      const from = limit ? `From ${upperText(limit.hi)} on` : 'Once it is large';
      const step = increment === undefined ? '' : `, ${Number(increment.toPrecision(2))}`;
      const remedy = isSingle && type.name !== 'double' ? 'a double or an integer' : 'an integer';
      return `${from}, ${name()} no longer changes for the smallest increment${step}.${when} Keep the total in ${remedy}.`;
    }
    case 'precision-loss': {
      const beyond = limit ? `Beyond ${upperText(limit.hi)}` : 'Once it is large';
      return (
        `${beyond}, ${name()} loses its last digits when converted to ${type?.name ?? 'a float'}.${when} ` +
        'Compute in integers, or subtract an earlier value before converting.'
      );
    }
    case 'counter-wrap': {
      const range = limit ? ` when it leaves [${limitEnds(limit, type).join(', ')}]` : '';
      return (
        `${name()} wraps around${range}${type ? `, the range of ${type.name}` : ''}.${when} ` +
        'Use a wider type, stop it at its limit, or use only differences of it.'
      );
    }
    default:
      return alarmMessage(run, finding, kind, safeClock);
  }
}
