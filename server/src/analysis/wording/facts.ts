/** The text of a hover: what each domain knows of a value. */
import { boundAt } from '../../domains/progression/progression';
import type { Constraint, DomainName, Facts } from '../../engine/contract';
import { formatBound } from '../../numeric/format';
import { magnitude } from '../../numeric/interval';
import { equalValues, fullRange, hasNumbers, hasOneNumber, isConstant } from '../../numeric/value';
import type { Run } from '../run';
import { poleText, rangeText, upperText } from './numbers';
import { formula, tupleText } from './progression';
import { ticks } from './quantities';
import { code, quote } from './quoting';

/** A hover is read at a glance. */
const MOST_CONSTRAINTS = 6;
const MOST_TARGETS = 4;

const PLAIN_COEFFICIENTS = [1, 2, 3, 4];
const POLE_TOLERANCE = 1e-6;

/** A bound as small as this stands for a strict comparison with 0. */
const NEGLIGIBLE = 1e-37;

/** A longer expression is called by a letter in formulas. */
const LONGEST_NAME = 24;

const DOMAIN_TITLES: Readonly<Record<DomainName, string>> = {
  'linear-forms': 'linear forms',
  octagons: 'octagons',
  progressions: 'progressions',
  filters: 'the filter domain',
  slopes: 'slopes',
  polyhedra: 'polyhedra',
  partitioning: 'partitioning',
};

function pointerText(run: Run, { value, type }: Facts): string {
  if (!hasNumbers(value)) return value.nan ? 'is null' : 'points nowhere';
  const orNull = value.nan ? ', or is null' : '';
  const names = (value.bases ?? []).map(
    (base) => (run.program.globals.get(base) ?? run.program.declarations.get(base))?.name,
  );
  const offset =
    value.lo === 0 && value.hi === 0 ? '' : ` at byte offset ${code(rangeText({ ...value, nan: false }, type))}`;
  if (value.bases === null) return `holds the address ${code(rangeText({ ...value, nan: false }, type))}${orNull}`;
  const named = names.length <= MOST_TARGETS && names.every((name) => name);
  const targets = named
    ? names.map((name) => quote(name ?? '')).join(' or ')
    : names.length === 1
      ? 'one object'
      : `one of ${names.length} objects`;
  return `points to ${targets}${offset}${orNull}`;
}

function heading(run: Run, subject: string, facts: Facts): string {
  const { value, type } = facts;
  if (type.kind === 'pointer') return `${quote(subject)} ${pointerText(run, facts)}`;
  const relation = hasNumbers(value) && !hasOneNumber(value) ? '∈' : '=';
  const kind = equalValues(value, fullRange(type)) ? 'any ' : '';
  return `${quote(subject)} ${relation} ${code(rangeText(value, type))} · ${kind}${code(type.name)}`;
}

function sumText(terms: Constraint['terms']): string {
  const parts = terms.map(({ name, coefficient }, index) => {
    const sign = coefficient < 0 ? (index === 0 ? '-' : ' - ') : index === 0 ? '' : ' + ';
    return `${sign}${Math.abs(coefficient) === 1 ? '' : `${Math.abs(coefficient)}·`}${name}`;
  });
  return parts.join('');
}

/** Two constraints on opposite sums are shown as one range, and every sum starts with a positive term. */
function constraintTexts(constraints: readonly Constraint[]): string[] {
  const ranges = new Map<string, { sum: string; lo: number; hi: number }>();
  const scaled = (terms: Constraint['terms'], sign: number) =>
    terms.map((each) => ({ ...each, coefficient: sign * each.coefficient }));
  for (const { terms, bound: exact } of constraints) {
    const bound = exact < 0 && exact > -NEGLIGIBLE ? 0 : exact;
    const sorted = terms.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    const key = sumText(scaled(sorted, Math.sign(sorted[0].coefficient)));
    const shown = scaled(terms, Math.sign(terms[0].coefficient));
    const range = ranges.get(key) ?? { sum: sumText(shown), lo: -Infinity, hi: Infinity };
    const sameWay = range.sum === sumText(terms) || range.sum === sumText(terms.toReversed());
    if (sameWay) range.hi = Math.min(range.hi, bound);
    else range.lo = Math.max(range.lo, 0 - bound);
    ranges.set(key, range);
  }
  return [...ranges.values()].map(({ sum, lo, hi }) => {
    const [low, high] = [formatBound(lo, 'down'), formatBound(hi, 'up')];
    if (lo === -Infinity) return `${sum} ≤ ${high}`;
    if (hi === Infinity) return `${sum} ≥ ${low}`;
    return low === high ? `${sum} = ${low}` : `${low} ≤ ${sum} ≤ ${high}`;
  });
}

function relationLines({ constraints, tightenedBy }: Facts): string[] {
  // Any linear assignment gives a constraint with odd coefficients, which only repeats the source.
  const telling = constraints.filter(
    ({ terms }) =>
      tightenedBy.includes('polyhedra') ||
      terms.every(({ coefficient }) => PLAIN_COEFFICIENTS.includes(Math.abs(coefficient))),
  );
  return (['octagons', 'polyhedra'] as const).flatMap((domain) => {
    const texts = constraintTexts(telling.filter((each) => each.domain === domain));
    if (texts.length === 0) return [];
    const more = texts.length > MOST_CONSTRAINTS ? ` and ${texts.length - MOST_CONSTRAINTS} more` : '';
    return [
      `${domain === 'octagons' ? 'Octagon' : 'Polyhedron'}: ${texts.slice(0, MOST_CONSTRAINTS).map(code).join(', ')}${more}`,
    ];
  });
}

function clockLines(run: Run, subject: string, { progression, value }: Facts): string[] {
  if (!progression) return [];
  const { maxClock, tickRate } = run.settings;
  const name = subject.length > LONGEST_NAME || subject.includes('=') ? 'value' : subject;
  const limited = run.result.usesClock && Number.isFinite(maxClock);
  const last = limited ? Math.min(boundAt(progression, maxClock), magnitude(value)) : Infinity;
  const atLimit = Number.isFinite(last)
    ? `, and at most ${code(upperText(last))} within ${ticks(maxClock, tickRate)}`
    : '';
  return [`Clock: ${code(formula(name, progression))}${atLimit}`, `Progression: ${code(tupleText(progression))}`];
}

function filterLines({ filter }: Facts): string[] {
  // An integrator has its pole at 1, and is meant to.
  if (
    !filter ||
    (!filter.stable && filter.poles.every(({ real, imaginary }) => Math.hypot(real, imaginary) < 1 + POLE_TOLERANCE))
  )
    return [];
  const poles = [...new Set(filter.poles.map(poleText))].map(code).join(', ');
  const where = `${filter.poles.length === 1 ? 'a pole' : 'poles'} at ${poles}`;
  return [
    filter.stable
      ? `Filter: ${where}; peak gain ${code(formatBound(filter.peakGain, 'up', 4))}`
      : `Unstable filter: ${where}`,
  ];
}

/** `subject` is the source text that the facts are about. `scope` says where they hold, if not at that text. */
export function factsMarkdown(run: Run, subject: string, facts: Facts, scope: string | null): string {
  const details = [...relationLines(facts), ...clockLines(run, subject, facts), ...filterLines(facts)];
  const remarks = [
    scope,
    facts.tightenedBy.length > 0 &&
      `Tightened by ${facts.tightenedBy.map((each) => DOMAIN_TITLES[each]).join(' and ')}.`,
    facts.contexts > 1 && !isConstant(facts.value) && `Joined over ${facts.contexts} calling contexts.`,
  ].filter(Boolean);
  const paragraphs = [heading(run, subject, facts), details.map((line) => `- ${line}`).join('\n'), remarks.join(' ')];
  return paragraphs.filter((each) => each !== '').join('\n\n');
}
