/** The message of an alarm or a note: what may happen, when, the range found and the limit. */
import type { AlarmKind, Finding } from '../../engine/contract';
import { includes, magnitude } from '../../numeric/interval';
import { hasNumbers } from '../../numeric/value';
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
  'invalid-shift': { possible: 'may be an invalid shift', certain: 'is an invalid shift', offender: 'an operand' },
  'index-out-of-bounds': { possible: 'may be out of bounds', certain: 'is out of bounds', offender: 'the index' },
  'invalid-pointer': {
    possible: 'may use an invalid pointer',
    certain: 'uses an invalid pointer',
    offender: 'the byte offset',
  },
  assertion: { possible: 'may fail', certain: 'fails', offender: 'the tested value' },
};

/** The engine's `detail` where it is the count of a shift that offends. */
const SHIFT_COUNT = 'count';

/** An assertion with no condition. */
const ERROR_CALL = /^`(reach_error|__VERIFIER_error|__assert\w*) ?\(/;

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

function rangeEvidence({ kind, found, limit, type, detail }: Finding, offender: string): string | null {
  if (!found) return null;
  if (kind === 'float-invalid' && !limit) {
    if (found.nan) return 'an operand may be NaN already';
    if (magnitude(found) === Infinity) return 'an operand may be infinite';
  }
  const onlyNan = found.nan && limit !== null && includes(limit, found);
  if (onlyNan) return `${offender} ${hasNumbers(found) ? 'may be' : 'is'} NaN`;
  const range = `${detail === SHIFT_COUNT ? 'the count' : offender} ${valueText(found, type)}`;
  return limit && kind !== 'division-by-zero' ? `${range}, but must be ${limitText(limit, found, type)}` : range;
}

function claim(run: Run, finding: Finding, kind: AlarmKind): string {
  const { certain, type } = finding;
  const operation = operationText(run, finding);
  if (kind === 'assertion' && ERROR_CALL.test(operation)) return `${operation} ${certain ? 'is' : 'may be'} reached`;
  const subject = kind === 'assertion' ? `The assertion ${operation}` : operation.replace(/^an /, 'An ');
  const typeName = type?.kind === 'float' && type.format === 'real' ? 'the range of a double' : type?.name;
  return `${subject} ${PHRASES[kind][certain ? 'certain' : 'possible'].replace('%', () => typeName ?? 'its type')}`;
}

function alarmMessage(run: Run, finding: Finding, kind: AlarmKind, safeClock: number | null): string {
  const { detail, unstablePole } = finding;
  const when = safeClock === null ? '' : ` ${after(safeClock, run.settings.tickRate)}`;
  const evidence = [
    rangeEvidence(finding, PHRASES[kind].offender),
    detail !== SHIFT_COUNT && detail && printable(detail),
  ].filter(Boolean);
  const cause = unstablePole ? ` The filter is unstable: it has a pole at ${poleText(unstablePole)}.` : '';
  return `${claim(run, finding, kind)}${when}${evidence.length > 0 ? `: ${evidence.join('; ')}` : ''}.${cause}`;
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
