/**
 * The search for safe clocks. Each finding has a bracket: a limit under which a run proved it, and a larger one under
 * which a run did not. One probe narrows every bracket that holds it, so that findings share the work.
 */

/** The largest limit that can be written exactly. */
export const LARGEST_CLOCK = Number.MAX_SAFE_INTEGER;

/** Well inside the promised 1%, for two more halvings. */
const TOLERANCE = 1.004;

/** With no limit set, the first guesses: hours of ticks, then a full 32-bit counter. */
const FIRST_GUESSES = [2 ** 20, 2 ** 33];

/** How far to step from an estimate that has proved right or wrong, before giving it up for bisection. */
const STEPS_FROM_HINT = [TOLERANCE, 1.03, 2];

/** A search with no estimate takes about 16 probes. The cap bounds the cost of a flood of findings. */
const PROBES_PER_FINDING = 24;
const MOST_PROBES = 400;

/** What a run under some limit says of one finding. */
export interface Outcome {
  readonly proved: boolean;
  /** Where it is not proved, that run's estimate of the safe clock. */
  readonly hint: number | null;
}

export interface SearchProblem<Item> {
  readonly items: readonly Item[];
  /** The limit under which all of them were found; may be Infinity. */
  readonly baseClock: number;
  hint(item: Item): number | null;
  /** Analyses under the limit `clock`, and answers for each of `items` in order. */
  probe(clock: number, items: readonly Item[]): readonly Outcome[];
  /** Those that a limit of 0 silences only because the run stops before them, which is not to prove them. */
  unreachedAtZero(items: readonly Item[]): readonly Item[];
}

export interface SafeClocks<Item> {
  /** Lacks those that no limit helps. */
  readonly byItem: ReadonlyMap<Item, number>;
  /** The one with the least safe clock, at which one run has proved all of `byItem`. */
  readonly first: Item | null;
}

interface Bracket<Item> {
  readonly item: Item;
  /** -1 until some limit proves it. */
  proved: number;
  failed: number;
  hint: number | null;
  /** How many probes it has chosen. */
  turns: number;
  readonly provedAt: Set<number>;
}

function isOpen({ proved, failed }: Bracket<unknown>): boolean {
  return failed - proved > 1 && proved < LARGEST_CLOCK && failed > Math.ceil(proved * TOLERANCE);
}

function holds({ proved, failed }: Bracket<unknown>, clock: number): boolean {
  return proved < clock && clock < failed && clock <= LARGEST_CLOCK;
}

function usableHint(hint: number | null): number | null {
  return hint !== null && hint >= 0 ? Math.min(Math.floor(hint), LARGEST_CLOCK) : null;
}

/** An estimate is often exact, or one too high. Failing that, one probe at 0 settles all that no limit helps. */
function nextClock(bracket: Bracket<unknown>): number {
  const { proved, failed, hint } = bracket;
  const guesses: number[] = [];
  if (hint !== null) guesses.push(hint, hint - 1);
  if (hint !== null) guesses.push(Math.ceil(hint * TOLERANCE), hint + 1, Math.ceil((hint - 1) / TOLERANCE));
  guesses.push(0);
  if (hint !== null)
    guesses.push(...STEPS_FROM_HINT.flatMap((step) => [Math.ceil(hint * step), Math.ceil(hint / step)]));
  if (failed > LARGEST_CLOCK) guesses.push(...FIRST_GUESSES, LARGEST_CLOCK);
  // Four digits read better in a message, and are finer than the tolerance.
  const middle = Math.round(Math.sqrt((proved + 1) * failed));
  guesses.push(Number(middle.toPrecision(4)));
  return guesses.find((clock) => holds(bracket, clock)) ?? proved + 1;
}

/** Findings take turns, so that a spent budget leaves none without an answer. The median splits the rest in two. */
function chooseProbe(open: readonly Bracket<unknown>[]): number {
  const fewest = open.reduce((least, each) => Math.min(least, each.turns), Infinity);
  const waiting = open
    .filter((each) => each.turns === fewest)
    .map((bracket) => ({ bracket, clock: nextClock(bracket) }));
  const { clock } = waiting.sort((a, b) => a.clock - b.clock)[waiting.length >> 1];
  for (const each of waiting) if (each.clock === clock) each.bracket.turns++;
  return clock;
}

function record(bracket: Bracket<unknown>, clock: number, { proved, hint }: Outcome): void {
  if (proved) {
    bracket.proved = Math.max(bracket.proved, clock);
    bracket.provedAt.add(clock);
    return;
  }
  bracket.failed = clock;
  bracket.hint ??= usableHint(hint);
  // Widening is not monotonic, so a smaller limit may fail where a larger one did not.
  bracket.proved = Math.max(-1, ...[...bracket.provedAt].filter((each) => each < clock));
}

export function searchSafeClocks<Item>(problem: SearchProblem<Item>): SafeClocks<Item> {
  const brackets = problem.items.map((item): Bracket<Item> => ({
    item,
    proved: -1,
    failed: problem.baseClock,
    hint: usableHint(problem.hint(item)),
    turns: 0,
    provedAt: new Set(),
  }));
  const probe = (clock: number, chosen: readonly Bracket<Item>[]): void => {
    const outcomes = problem.probe(
      clock,
      chosen.map((each) => each.item),
    );
    chosen.forEach((bracket, index) => record(bracket, clock, outcomes[index]));
  };

  const unreached = new Set<Item>();
  let budget = Math.min(PROBES_PER_FINDING * brackets.length, MOST_PROBES);
  for (;;) {
    for (let open = brackets.filter(isOpen); open.length > 0 && budget > 0; open = open.filter(isOpen), budget--) {
      const clock = chooseProbe(open);
      probe(
        clock,
        open.filter((each) => holds(each, clock)),
      );
    }
    const atZero = brackets.filter((each) => each.proved === 0).map((each) => each.item);
    for (const item of atZero.length > 0 ? problem.unreachedAtZero(atZero) : []) unreached.add(item);
    // A round that fails to confirm the least clock lowers some bracket, so the rounds come to an end.
    const helped = brackets.filter((each) => each.proved >= 0 && !unreached.has(each.item));
    if (helped.length === 0) return { byItem: new Map(), first: null };
    const first = helped.reduce((least, each) => (each.proved < least.proved ? each : least));
    const unconfirmed = helped.filter((each) => !each.provedAt.has(first.proved));
    if (unconfirmed.length === 0)
      return { byItem: new Map(helped.map((each) => [each.item, each.proved])), first: first.item };
    probe(first.proved, unconfirmed);
  }
}
