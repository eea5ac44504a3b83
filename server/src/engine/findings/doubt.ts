/** A check that the cheap domains did not prove. Once the invariants are known, the costly ones decide whether it is an alarm. */
import { lastClockWithin, type Progression } from '../../domains/progression/progression';
import type { Refiner } from '../../domains/refinement';
import type { SiteId } from '../../ir/source';
import { magnitude, mul, type Interval } from '../../numeric/interval';
import { coefficientOf } from '../../numeric/linear-form';
import { nextDown, nextUp } from '../../numeric/rounding';
import { clampValue, hasNumbers, isEmpty, joinValues, makeValue, withoutNan, type Value } from '../../numeric/value';
import { assumeWithin } from '../../terms/assume';
import { hasOrigin, joinOrigins, NO_ORIGINS, type Origins, type TermOrigin } from '../../terms/origins';
import type { Path } from '../../terms/path';
import { numberTypeOf } from '../../terms/pointers';
import { valueOf } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import { ALARM_KINDS, type AlarmKind, type Finding, type Location, type Origin } from '../contract';
import { progressionOf } from '../loops/growth';
import { FREE_INPUT, type Frame } from '../run/frame';
import { keyOf, type Log } from './log';

export interface Verdict extends Pick<Finding, 'type' | 'found' | 'limit' | 'detail'> {
  readonly kind: AlarmKind;
}

export interface Suspicion {
  /** What the check is about, the offending one first. */
  readonly terms: readonly Term[];
  readonly certain: boolean;
  /** No relation between values could disprove it, so no more work is spent on it. */
  readonly evident: boolean;
  /** Null if it cannot fail after all. With no refiner, it stands as it is. */
  judge(refiner: Refiner | null): Verdict | null;
}

export interface Doubt extends Suspicion {
  readonly location: Location;
  readonly block: number;
  readonly calls: readonly Location[];
  readonly progression: Progression | null;
}

export interface Alarm extends Verdict {
  readonly location: Location;
  readonly block: number;
  readonly calls: readonly Location[];
  readonly certain: boolean;
  readonly evident: boolean;
  readonly origins: Origins;
  /** Where no origin explains it, the nearest inputs that it is computed from. */
  readonly inputs: readonly Origin[];
  readonly clockHint: number | null;
}

/** For one function, on doubts that stand all the same: a flood of alarms must not take long. */
const MOST_FRUITLESS_REFINEMENT = 200_000;
/** How far back from a doubted term its heads are looked for. */
const DOUBT_DEPTH = 3;
const MOST_NAMED_INPUTS = 3;
const MOST_TERMS_SEARCHED = 200;

export function doubt(frame: Frame, site: SiteId, suspicion: Suspicion, block = frame.block): void {
  const [subject] = suspicion.terms as (Term | undefined)[];
  const progression =
    subject && hasOrigin(subject.origins, 'growing') ? progressionOf(subject, frame.progressions) : null;
  frame.doubts++;
  frame.log.doubts.push({ ...suspicion, location: frame.at(site), block, calls: frame.activation.calls, progression });
  const mark = (term: Term, depth: number): void => {
    if (!term.carried) return;
    for (const atom of (term.unwrapped ?? term.form).atoms) {
      if (frame.doubted.size === frame.doubted.add(atom).size) continue;
      if (depth > 0 && atom.definition.sources.length <= 2)
        for (const source of atom.definition.sources) mark(source, depth - 1);
    }
  };
  for (const term of suspicion.terms) mark(term, DOUBT_DEPTH);
}

/** The alarms of a finished log and of the units that it calls, at most one a site. */
export function alarmsOf(frame: Frame, log: Log): Map<string, Alarm> {
  const alarms = new Map<string, Alarm>();
  const add = (alarm: Alarm): void => {
    const earlier = alarms.get(keyOf(alarm.location));
    alarms.set(keyOf(alarm.location), earlier === undefined ? alarm : joinAlarms(earlier, alarm));
  };
  for (const { record, calls } of log.units)
    for (const alarm of record.alarms.values()) add({ ...alarm, calls: [...calls, ...alarm.calls] });
  let budget = frame.request.careful ? MOST_FRUITLESS_REFINEMENT : 0;
  // Once an input with no range has caused one alarm, the user will give it one; until then, its others are not worth work.
  const inputsOf = ({ terms }: Doubt): string[] =>
    terms.flatMap((term) => term.origins.filter(isOutsideInput).map(({ name }) => name));
  const culprits = new Set(log.doubts.filter((each) => each.evident).flatMap(inputsOf));
  for (const each of log.doubts) {
    const { location, block, calls, certain, terms, progression } = each;
    const evident = each.evident || inputsOf(each).some((name) => culprits.has(name));
    const standing = alarms.get(keyOf(location));
    const before = frame.refinement;
    const verdict = each.judge(!evident && standing === undefined && budget > 0 ? frame.refiner : null);
    budget -= (frame.refinement - before) / (verdict === null ? 8 : 1);
    if (verdict === null) continue;
    const origins = terms.reduce((all, term) => joinOrigins(all, term.origins), NO_ORIGINS);
    const hint = progression && verdict.limit && lastClockWithin(progression, magnitude(verdict.limit));
    add({
      ...verdict,
      location,
      block,
      calls,
      certain,
      evident,
      origins,
      inputs: origins.length > 0 || standing !== undefined ? [] : inputsBehind(frame, terms),
      clockHint: hint !== null && hint >= 0 && hint < Infinity ? hint : null,
    });
  }
  return alarms;
}

function inputsBehind({ inputs }: Frame, terms: readonly Term[]): Origin[] {
  const found = new Map<string, Origin>();
  const behind = new Set(terms);
  for (const term of behind) {
    const input = inputs.get(term);
    if (input !== undefined) found.set(keyOf(input.location), { kind: 'bounded-input', ...input });
    if (found.size === MOST_NAMED_INPUTS) break;
    if (behind.size < MOST_TERMS_SEARCHED) for (const source of term.definition.sources) behind.add(source);
  }
  return [...found.values()];
}

export function joinAlarms(a: Alarm, b: Alarm): Alarm {
  const [first, second] = ALARM_KINDS.indexOf(a.kind) <= ALARM_KINDS.indexOf(b.kind) ? [a, b] : [b, a];
  const comparable =
    first.kind === second.kind && first.limit?.lo === second.limit?.lo && first.limit?.hi === second.limit?.hi;
  return {
    ...first,
    found: comparable && first.found && second.found ? joinValues(first.found, second.found) : first.found,
    certain: a.certain && b.certain,
    evident: a.evident || b.evident,
    origins: joinOrigins(a.origins, b.origins),
    inputs: a.inputs.length > 0 ? a.inputs : b.inputs,
    clockHint:
      a.clockHint === null || b.clockHint === null ? (a.clockHint ?? b.clockHint) : Math.min(a.clockHint, b.clockHint),
  };
}

export function refutesWithin(frame: Frame, refiner: Refiner, term: Term, failing: Value, path: Path): boolean {
  const failure = isEmpty(failing) ? null : assumeWithin(term, failing, path, frame.builder.settings);
  return failure === null || refiner.refutes(failure, path);
}

/** True if the term is a number within `limit` on every run. */
export function provesWithin(frame: Frame, refiner: Refiner, term: Term, limit: Interval, path: Path): boolean {
  const [type, value] = [numberTypeOf(term.type), valueOf(term, path)];
  const failing = [
    withoutNan(clampValue(value, type, -Infinity, nextDown(limit.lo))),
    withoutNan(clampValue(value, type, nextUp(limit.hi), Infinity)),
    makeValue(Infinity, -Infinity, value.nan && term.type.kind === 'float'),
  ];
  // An infinite limit has nothing beyond it.
  return failing.every(
    (part, side) =>
      (side < 2 && Math.abs(side === 0 ? limit.lo : limit.hi) === Infinity) ||
      refutesWithin(frame, refiner, term, part, path),
  );
}

/** An uninitialised local may yet be shown never to be read. */
function isOutsideInput({ kind, source }: TermOrigin): boolean {
  return kind === 'unbounded-input' && source !== 'uninitialised';
}

/** Whether the term is as wide as its type because of an input with no range. */
export function isUnbounded(term: Term, path: Path): boolean {
  if (!term.origins.some(isOutsideInput)) return false;
  const value = valueOf(term, path);
  return value.nan || magnitude(value) >= (term.type.kind === 'float' ? 2 ** 120 : 2 ** (term.type.bits - 1) - 1);
}

/** Whether inputs that nothing constrains can take the term past the limit, whatever its other parts are. */
export function escapes({ form }: Term, limit: Interval, path: Path): boolean {
  let [highest, lowest] = [form.lo, form.hi];
  for (const atom of form.atoms) {
    const [coefficient, value] = [coefficientOf(form, atom), valueOf(atom, path)];
    if (!hasNumbers(value)) return false;
    const free = atom.definition === FREE_INPUT && !atom.canonical.guarded && !isCompared(atom, path);
    const ends = free
      ? [value.lo, value.hi].map((end) => mul(coefficient, { lo: end, hi: end }))
      : [mul(coefficient, value)];
    highest += Math.max(...ends.map(({ lo }) => lo));
    lowest += Math.min(...ends.map(({ hi }) => hi));
  }
  return form.atoms.some((atom) => atom.definition === FREE_INPUT) && (highest > limit.hi || lowest < limit.lo);
}

function isCompared(atom: Term, path: Path): boolean {
  const mentions = (term: Term): boolean => !term.isAtom || term === atom || term.definition.sources.length > 0;
  for (let at: Path | null = path; at !== null; at = at.parent) {
    const { condition } = at;
    if (condition?.kind === 'fork' && condition.fork.selector.id > atom.id) return true;
    if (
      condition?.kind === 'comparison' &&
      [condition.left, condition.right].some((side) => side.id >= atom.id && mentions(side))
    )
      return true;
  }
  return false;
}
