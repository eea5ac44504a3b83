/** Calls a function through its cached result. Only ranges cross such a call. */
import { NO_SITE, type SiteId } from '../../ir/source';
import { makeValue } from '../../numeric/value';
import type { Definition, Term } from '../../terms/term';
import { horizonKey } from '../loops/horizon';
import { clobber } from '../memory/access';
import type { Cell } from '../memory/objects';
import { RunEnds, type State } from '../memory/state';
import { coarsened, type Summary } from '../memory/summary';
import type { Callee } from '../program/catalogue';
import { isDriver } from '../program/driver';
import type { Routine } from '../program/routine';
import { cellsOf } from '../run/expansion';
import type { Frame } from '../run/frame';
import { answers } from './cache';
import type { UnitRecord } from './record';
import { analyseUnit } from './unit';

/** The value of the term through which all that a call gives depends on all that it reads. */
const ANY = makeValue(-Infinity, Infinity, true);

export function callUnit(frame: Frame, state: State, callee: Callee, values: readonly Term[], site: SiteId): Term[] {
  const { cells, context, scopes } = frame;
  const scope = scopes.at(-1);
  const owner = scope?.nextCall(callee.key) ?? null;
  const sources = values.filter((term) => term.carried);
  const summarise = (term: Term): Summary => {
    const summary = frame.summarise(term, state.path);
    return context.hurried ? coarsened(term.type, summary) : summary;
  };
  const seen = new Map<Cell, Summary>();
  const read = (cell: Cell): Summary => {
    let summary = seen.get(cell);
    if (summary !== undefined) return summary;
    const term = scope && owner ? scope.read(owner, state, cell) : cells.load(state, cell);
    if (term.carried) sources.push(term);
    seen.set(cell, (summary = summarise(term)));
    return summary;
  };

  const repeats = frame.openLoops > (isDriver(frame.unit.key) && scope?.horizon.fromStart === true ? 1 : 0);
  const exclusive = frame.request.exclusive && frame.activation.sole && callee.hasOneCaller && !repeats;
  let horizon = scope?.horizon ?? null;
  // A probe of the safe-clock search keeps what it is not about as it was under the larger limit.
  if (horizon !== null && context.focus?.functions.has(callee.key) === false)
    horizon = { ...horizon, steps: horizon.baseSteps };
  const request = {
    callee,
    values: values.map(summarise),
    horizon,
    careful: frame.careful,
    exclusive,
  };
  // Care that an earlier pass has paid for is not thrown away.
  const isPaidFor = (known: UnitRecord): boolean =>
    horizonKey(known.request.horizon) === horizonKey(horizon) && answers(known, request, read);
  const record =
    (request.careful ? undefined : frame.footprint.refined.get(callee)?.find(isPaidFor)) ??
    analyseUnit(context, request, read);
  const { calls } = frame.activation;
  frame.footprint.consult(record);
  frame.log.units.push({ record, calls: site === NO_SITE ? calls : [...calls, frame.at(site)] });
  frame.cost += record.cost;
  frame.doubts += record.alarms.size;
  frame.steps += 1 + (seen.size >> 2);
  if (scope && owner) scope.entrust(owner, record.carried);

  const { effect } = record;
  frame.log.clobbered |= record.log.clobbered;
  if (effect === null) throw new RunEnds();
  const carried = sources.length > 0;
  const hub = carried ? frame.builder.derived(sources[0].type, ANY, sources) : null;
  const definition: Definition = { kind: 'opaque', sources: hub === null ? [] : [hub] };
  if (effect.clobbered !== 0) clobber(frame, state, effect.clobbered);
  const output = (cell: Cell, summary: Summary): Term => {
    const term = frame.termFor(cell.type, summary, definition, carried);
    if (frame.observed !== null) frame.unitOutputs.set(term, { record, cell });
    return term;
  };
  for (const { cell, summary, partly } of effect.writes) {
    const term = output(cell, summary);
    if (partly) cells.mayStore(state, cell, term);
    else cells.store(state, cell, term);
    for (const each of scopes) each.noteWrite(cell, each === scope ? owner : null);
  }
  const routine = callee.routine as Routine;
  const { result } = routine.body;
  return result === null
    ? []
    : cellsOf(routine.locals(0)[result]).map((cell, index) => output(cell, effect.results[index]));
}
