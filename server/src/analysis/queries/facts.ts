/** What holds at a place in the text that stands for several sites, as in the copies of a header's function. */
import { fromMagnitude, joinProgressions, type Progression } from '../../domains/progression/progression';
import type { Detail, Facts, Location } from '../../engine/contract';
import { magnitude } from '../../numeric/interval';
import { joinValues } from '../../numeric/value';
import type { Run } from '../run';

function progressionOf({ progression, value }: Facts): Progression {
  return progression ?? fromMagnitude(magnitude(value));
}

/** Only intervals and progressions are joined here; the rest is kept when one site alone is reached. */
export function factsOver(run: Run, locations: readonly Location[], detail: Detail = 'full'): Facts | null {
  const reached = locations.flatMap((location) => run.result.factsAt(location, detail) ?? []);
  const functions = new Set(locations.map((each) => each.function)).size;
  if (reached.length <= 1) return reached[0] ?? null;
  return {
    type: reached[0].type,
    value: reached.map((each) => each.value).reduce((a, b) => joinValues(a, b)),
    contexts: reached.map((each) => each.contexts).reduce((a, b) => (functions > 1 ? a + b : Math.max(a, b))),
    constraints: [],
    progression: reached.some((each) => each.progression) ? reached.map(progressionOf).reduce(joinProgressions) : null,
    filter: null,
    tightenedBy: [],
  };
}
