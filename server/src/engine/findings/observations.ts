/** What hover shows. A function's terms are not kept: it is analysed again, with an observer, when asked about. */
import { fromMagnitude, joinProgressions, type Progression } from '../../domains/progression/progression';
import { NO_SITE, type SiteId } from '../../ir/source';
import type { ScalarType } from '../../ir/types';
import { magnitude } from '../../numeric/interval';
import { includesValue, isConstant, isEmpty, joinValues, meetValues } from '../../numeric/value';
import { hasOrigin } from '../../terms/origins';
import { valueOf } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import type { Constraint, Detail, DomainName, Facts } from '../contract';
import { filterOf } from '../loops/filters';
import { progressionOf } from '../loops/growth';
import { nameOf, type Cell } from '../memory/objects';
import type { State } from '../memory/state';
import type { Activation, Frame } from '../run/frame';
import type { Routine } from '../program/routine';
import { observeUnit } from '../units/unit';
import { keyOf } from './log';

export interface Observation {
  readonly site: SiteId;
  readonly term: Term;
  readonly type: ScalarType;
  readonly state: State;
  readonly activation: Activation;
  readonly progression: Progression | null;
}

/** Hover must answer at once, so the costly domains look at a site only if it has few visits. */
const MOST_REFINED_VISITS = 4;
const MOST_RELATED_VARIABLES = 12;

export function observe(frame: Frame, state: State, site: SiteId, term: Term, type: ScalarType): void {
  const { activation } = frame;
  if (site === NO_SITE || activation.routine !== frame.observed) return;
  const progression = hasOrigin(term.origins, 'growing') ? progressionOf(term, frame.progressions) : null;
  frame.log.observations.push({ site, term, type, state: state.along(), activation, progression });
}

/** An analysis that has been run with an observer, and in how many calling contexts its result holds. */
export interface Observed {
  readonly frame: Frame;
  readonly contexts: number;
}

export function factsAt(site: SiteId, runs: readonly Observed[], detail: Detail, usesClock: boolean): Facts | null {
  const inTicks = (each: Observation): Observation =>
    usesClock && each.term.origins.some(({ counted }) => counted) ? { ...each, progression: null } : each;
  const visits = runs.flatMap(({ frame }) =>
    frame.log.observations.filter((each) => each.site === site).map((each) => ({ frame, ...inTicks(each) })),
  );
  const callsOf = ({ activation }: Observation): string => activation.calls.map(keyOf).join();
  const contexts = runs.reduce(
    (sum, run) => sum + run.contexts * new Set(visits.filter(({ frame }) => frame === run.frame).map(callsOf)).size,
    0,
  );
  const each = visits
    .map((visit) => factsOf(visit.frame, visit, detail, visits.length <= MOST_REFINED_VISITS))
    .filter(({ value }) => !isEmpty(value));
  return each.length === 0 ? null : { ...each.reduce(joinFacts), contexts };
}

function factsOf(frame: Frame, observation: Observation, detail: Detail, refine: boolean): Facts {
  const { term, type, state, progression } = observation;
  const cheap = valueOf(term, state.path);
  const costly = detail === 'full' && refine && type.kind !== 'pointer' && !isConstant(cheap);
  const bound = costly ? frame.refiner.bound(term, state.path) : null;
  const tightenedBy: readonly DomainName[] = bound === null || includesValue(bound.value, cheap) ? [] : bound.by;
  const value = bound === null ? cheap : meetValues(cheap, bound.value);
  return {
    type,
    value,
    contexts: 1,
    constraints: costly ? constraintsOf(frame, observation) : [],
    progression,
    filter: detail === 'full' ? filterBehind(frame, term) : filterOf(term),
    tightenedBy,
  };
}

/** Follows a value that a cached call gave into that call. */
function filterBehind(frame: Frame, term: Term): Facts['filter'] {
  const outputs = term.form.atoms.flatMap((atom) => frame.unitOutputs.get(atom) ?? []);
  if (outputs.length !== 1) return filterOf(term);
  const [{ record, cell }] = outputs;
  const inner = observeUnit(frame.context, record, record.request.callee.routine as Routine);
  const output = inner.outputs.get(cell);
  return output === undefined ? null : filterBehind(inner, output);
}

function constraintsOf(frame: Frame, { term, state, activation }: Observation): Constraint[] {
  const { locals, routine } = activation;
  const named = (name: string): number => routine.body.locals.filter((local) => local.name === name).length;
  const inScope = ({ object, count, type }: Cell): boolean => {
    if (count > 1 || type.kind === 'pointer' || object.name === '' || object.inputs.length > 0) return false;
    if (object.exposure !== 0 && frame.context.interference !== null) return false;
    return object.kind === 'global'
      ? named(object.name) === 0 && routine.globals.has(object.base)
      : object.kind === 'local' && locals.includes(object) && named(object.name) === 1;
  };
  const names = new Map<Term, string>();
  for (const cell of frame.cells.known.filter(inScope)) {
    const held = frame.cells.peek(state, cell);
    if (held !== null && !isConstant(held.value) && !names.has(held)) names.set(held, nameOf(cell));
  }
  if (!names.has(term)) return [];
  const others = [...names.keys()]
    .filter((other) => other !== term)
    .sort((a, b) => Math.abs(a.id - term.id) - Math.abs(b.id - term.id));
  return frame.refiner
    .relate(term, others.slice(0, MOST_RELATED_VARIABLES), state.path)
    .map(({ domain, terms, bound }) => ({
      domain,
      bound,
      terms: terms.map((each) => ({ name: names.get(each.term) ?? '', coefficient: each.coefficient })),
    }));
}

function joinFacts(a: Facts, b: Facts): Facts {
  const shape = ({ terms }: Constraint): string => JSON.stringify(terms);
  const tuple = ({ progression, value }: Facts): Progression => progression ?? fromMagnitude(magnitude(value));
  return {
    ...a,
    value: joinValues(a.value, b.value),
    constraints: a.constraints.flatMap((own) => {
      const other = b.constraints.find((each) => shape(each) === shape(own));
      return other === undefined ? [] : [{ ...own, bound: Math.max(own.bound, other.bound) }];
    }),
    progression: a.progression === null && b.progression === null ? null : joinProgressions(tuple(a), tuple(b)),
    filter: a.filter === null || (b.filter !== null && b.filter.peakGain > a.filter.peakGain) ? b.filter : a.filter,
    tightenedBy: [...new Set([...a.tightenedBy, ...b.tightenedBy])],
  };
}
