/**
 * Shows that no run passes the tests of a question. Its slices are searched by turns, since there is no telling
 * whether a small one has all that matters, or a large one too much that does not.
 */
import type { Budget } from '../budget';
import { Case } from '../slice/case';
import type { Slice } from '../slice/graph';
import { FIRST_SAMPLES, Search, type Tools } from './search';

/** After the first samples, one is taken in so many splits. */
const SPLITS_PER_SAMPLE = 4;

/** Depth first, one split at a time. Ends with true only if no run is left. */
function* refutation(search: Search, slice: Slice): Generator<undefined, boolean> {
  const whole = search.start(slice);
  const open = whole === null ? [] : [whole];
  for (let count = 0, state = open.pop(); state !== undefined; count++, state = open.pop()) {
    yield;
    if (search.findsRun(state, count === 0 ? FIRST_SAMPLES : Number(count % SPLITS_PER_SAMPLE === 0))) return false;
    const split = search.nextSplit(state);
    if (split === null) return false;
    if (split !== 'empty') open.push(...search.divide(state, split));
  }
  return true;
}

/** The slices are of one question, the smallest first. */
export function refutes(tools: Tools, slices: readonly Slice[], budget: Budget): boolean {
  // A real error is best seen on the largest slice, and then no search need be made at all.
  if (new Search(tools, budget).seemsInhabited(Case.of(slices[slices.length - 1]))) return false;
  let attempts = slices.map((slice) => {
    const own = budget.part(1);
    return { own, steps: refutation(new Search(tools, own), slice) };
  });
  while (attempts.length > 0 && !budget.isSpent) {
    const next = attempts.reduce((thriftiest, each) =>
      each.own.remaining > thriftiest.own.remaining ? each : thriftiest,
    );
    const { done, value } = next.steps.next();
    if (done && value) return true;
    // What a slice cannot refute, a smaller one cannot either.
    if (done) attempts = attempts.slice(attempts.indexOf(next) + 1);
  }
  return false;
}
