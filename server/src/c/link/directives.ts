/** Gathers the directives of all the units. One in a header that many units include counts once. */
import type { InputRange } from '../../ir/code';
import { quoted } from '../../ir/directives';
import type { Ignore, Written, WrittenSettings } from '../../ir/program';
import type { Problem, Span } from '../../ir/source';
import { nearest, spellingDistance } from '../../ir/spelling';
import type { CompileRequest } from '../sources';
import type { InputSubject } from '../unit/inputs';
import type { UnitSummary } from '../unit/summary';
import { sameData } from './same-data';

function placeOf({ file, start }: Span): string {
  return `${start} ${file}`;
}

export function gatherSettings(units: readonly UnitSummary[], problems: Problem[]): WrittenSettings {
  const settings: { -readonly [Name in keyof WrittenSettings]: WrittenSettings[Name] } = {};
  for (const directive of units.flatMap((unit) => unit.directives)) {
    const { kind, span } = directive;
    const once = <Value>(earlier: Written<Value> | undefined, value: Value): Written<Value> => {
      if (earlier && !sameData(earlier.value, value)) {
        problems.push({
          span,
          code: 'directive',
          message: `${quoted(kind)} is set to another value elsewhere in the program.`,
        });
      }
      return earlier ?? { value, span };
    };
    if (kind === 'max-clock') settings.maxClock = once(settings.maxClock, directive.limit);
    else if (kind === 'tick-rate') settings.tickRate = once(settings.tickRate, directive.hertz);
    else if (kind === 'rounding') settings.rounding = once(settings.rounding, directive.rounding);
  }
  return settings;
}

export function gatherIgnores(units: readonly UnitSummary[]): Ignore[] {
  const ignores = new Map<string, Ignore>();
  for (const directive of units.flatMap((unit) => unit.directives)) {
    if (directive.kind !== 'ignore') continue;
    const { kinds, reason, span } = directive;
    ignores.set(placeOf(span), { kinds, reason, span });
  }
  return [...ignores.values()];
}

export interface BoundedSubject {
  readonly subject: InputSubject;
  readonly ranges: InputRange[];
}

function overlap(left: InputRange, right: InputRange): boolean {
  return (
    left.offset === right.offset || (left.offset < right.offset + right.bits && right.offset < left.offset + left.bits)
  );
}

/** Each hint looks at every name of the program. */
const MAX_HINTS = 10;
const MAX_EDITS = 2;

function hintFor(name: string, locals: readonly string[], units: readonly UnitSummary[]): string {
  const named = units.flatMap(({ globals, declarations }) => [
    ...globals.map(({ value }) => value),
    ...declarations.values(),
  ]);
  const guess = nearest(name, ['', ...locals, ...named.map((each) => each.name)]);
  return guess !== '' && guess !== name && spellingDistance(name, guess) <= MAX_EDITS
    ? ` Did you mean ${quoted(guess)}?`
    : '';
}

/** A subject's ranges come narrowest first, so that the first that holds a place is the most specific. */
export function gatherInputs(
  units: readonly UnitSummary[],
  request: CompileRequest,
  problems: Problem[],
): BoundedSubject[] {
  const configured = new Set(request.inputs.map(placeOf));
  const inputs = units.flatMap((unit) => unit.inputs);
  const subjects = new Map<string, BoundedSubject & { readonly byPlace: Map<string, InputRange> }>();
  for (const fromConfiguration of [false, true]) {
    const written = new Map([...subjects].map(([name, { ranges }]) => [name, [...ranges]]));
    for (const { subject, ranges, span } of inputs) {
      if (configured.has(placeOf(span)) !== fromConfiguration) continue;
      const name = Object.values(subject).join(' ');
      const known = subjects.get(name) ?? { subject, ranges: [], byPlace: new Map<string, InputRange>() };
      subjects.set(name, known);
      for (const range of ranges) {
        // A directive overrides the configuration.
        if (written.get(name)?.some((other) => overlap(other, range) && other.bits >= range.bits)) continue;
        const earlier = known.byPlace.get(`${range.offset} ${range.bits}`);
        if (!earlier) {
          known.byPlace.set(`${range.offset} ${range.bits}`, range);
          known.ranges.push(range);
        } else if (!sameData(earlier, range)) {
          problems.push({
            span,
            code: 'directive',
            message: 'This input is given another range elsewhere in the program.',
          });
        }
      }
    }
  }
  const resolved = new Set(inputs.map(({ span }) => placeOf(span)));
  const rejections = units.flatMap(({ rejectedInputs, incomplete }) =>
    rejectedInputs.map((each) => ({ ...each, incomplete })),
  );
  for (const { span, undeclared, incomplete } of rejections) if (undeclared && incomplete) resolved.add(placeOf(span));
  let hints = 0;
  for (const { span, message, misspelled } of rejections.sort((a, b) => Number(a.undeclared) - Number(b.undeclared))) {
    if (resolved.has(placeOf(span))) continue;
    resolved.add(placeOf(span));
    const hint = misspelled && hints++ < MAX_HINTS ? hintFor(misspelled.name, misspelled.locals, units) : '';
    problems.push({ span, code: 'directive', message: message + hint });
  }
  return [...subjects.values()].map(({ subject, ranges }) => ({
    subject,
    ranges: ranges.sort((a, b) => a.bits - b.bits),
  }));
}
