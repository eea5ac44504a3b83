/**
 * Bounds a linear recurrence, such as a digital filter, by the sum of its impulse response's magnitudes (after Feret,
 * "Static analysis of digital filters", 2004). The response's tail and the rounding errors are both proportional to
 * earlier states, so sizes that cover their own feedback hold at every step, by induction.
 */
import { add, EVERYTHING, intersect, interval, magnitude, mul, point, type Interval } from '../../numeric/interval';
import { addUp, mulUp } from '../../numeric/rounding';
import { modulus, type Complex } from './complex';
import { envelopeOf, ownBasis, type Envelope } from './envelope';
import { equilibrium, invariantSizes } from './growth';
import { modesOf, polesOf } from './modes';
import { MOST_STEPS, Response, ResponseTable, UNDERFLOW } from './response';
import { centreBox, centreSystem, dotUp, type CentredSystem, type LinearSystem } from './step';

export { polesOf };
export type { AffineStep, LinearSystem } from './step';

export interface SystemBound {
  /** Whether every pole is inside the unit circle. Rounding error may still leave such a system unbounded. */
  readonly stable: boolean;
  /** Approximate, the slowest first. */
  readonly poles: readonly Complex[];
  /** Of the weighted sum of the state, at any step up to the horizon from any start. */
  range(weights: readonly Interval[]): Interval;
  /** About how far the inputs can swing the sum, for each unit that the widest of them swings. For display. */
  peakGain(weights: readonly number[]): number;
}

/** A response is summed until its rest is this small a part of the bound. */
const TOLERANCE = 2 ** -10;
/** Most filters have settled by now; only for the others are the poles worth finding. */
const QUICK_STEPS = 512;
/** A response that never settles is still summed over a horizon this short. */
const SHORT_HORIZON = 2 ** 13;
/** About a third of a second, which only a large system with slow poles needs. */
const MOST_WORK = 2 ** 28;
/** A pole that is computed to be this near to the unit circle may be on it. */
const MARGINAL = 4 * Number.EPSILON;

function boxRange(weights: readonly number[], box: readonly Interval[]): Interval {
  return weights.reduce((sum, weight, i) => add(sum, mul(point(weight), box[i])), point(0));
}

class Solution implements SystemBound {
  private readonly table: ResponseTable;
  private knownPoles: readonly Complex[] | null = null;
  private envelopes: readonly Envelope[] = [];
  /** Whether the response of each state was summed in full, so that the box is tight. */
  private readonly settled: boolean;
  /** Holds every state. `sizes` and `errors` follow from it. */
  private box: readonly Interval[] = [];
  private sizes: readonly number[] = [];
  private errors: readonly number[] = [];

  constructor(
    private readonly system: CentredSystem,
    private readonly horizon: number,
    private readonly widestSwing: number,
  ) {
    this.table = new ResponseTable(system);
    const units = system.matrix.map((row, i) => row.map((_, j) => Number(i === j)));
    const responses = units.map((unit) => new Response(this.table, unit));
    this.settled = this.follow(responses);
    const sizes = this.provedSizes(responses);
    this.setBox(units.map((_, i) => (sizes === null ? EVERYTHING : interval(-sizes[i], sizes[i]))));
    if (sizes === null || !this.settled) {
      this.envelopes = this.findEnvelopes();
      this.setBox(units.map((unit) => this.enclose(unit)));
    }
    this.setBox(responses.map((response, i) => intersect(this.box[i], this.rangeOf(response))));
  }

  get poles(): readonly Complex[] {
    return (this.knownPoles ??= polesOf(this.system.matrix));
  }

  get stable(): boolean {
    return this.slowestPole < 1 - MARGINAL;
  }

  range(weights: readonly Interval[]): Interval {
    const plain = weights.reduce((sum, weight, i) => add(sum, mul(weight, this.box[i])), point(0));
    const single = weights.filter((weight) => magnitude(weight) > 0).length <= 1;
    if ((single && (this.settled || weights.length === 1)) || this.sizes.includes(Infinity)) return plain;
    const { centre, radius } = centreBox(weights);
    const stray = dotUp(radius, this.sizes);
    const summed = this.rangeOf(this.responseOf(centre));
    const range = this.envelopes.length === 0 ? summed : intersect(summed, this.enclose(centre));
    return intersect(plain, add(range, interval(-stray, stray)));
  }

  peakGain(weights: readonly number[]): number {
    if (!this.stable) return Infinity;
    if (this.system.swings.length === 0) return 0;
    const zeros = weights.map(() => 0);
    const forced = { ...this.system, drift: zeros, noise: zeros, starts: [{ centre: zeros, radius: zeros }] };
    const exact = new Solution({ ...forced, blur: zeros.map(() => zeros) }, Infinity, this.widestSwing);
    return exact.range(weights.map(point)).hi / this.widestSwing;
  }

  private get slowestPole(): number {
    return modulus(this.poles[0]);
  }

  private setBox(box: readonly Interval[]): void {
    this.box = box;
    this.sizes = box.map(magnitude);
    this.errors = this.table.errors(this.sizes);
  }

  /** The step to which `count` responses go next; `steps` itself once it is not worth going on. */
  private laterStep(steps: number, count: number): number {
    // Growing by a quarter, the checks cost little and few steps are wasted.
    const later = Math.min(Math.max(steps + (steps >> 2), steps + 16, this.system.order + 1), this.horizon + 1);
    if (steps < QUICK_STEPS) return later;
    const limit = Math.min(MOST_STEPS, Math.floor(MOST_WORK / (count * this.table.cost)));
    const finishes = this.horizon < Math.min(limit, SHORT_HORIZON) || this.slowestPole ** limit <= TOLERANCE;
    return finishes ? Math.max(steps, Math.min(later, limit)) : steps;
  }

  /** Advances the response of each state until its rest is small. False if it must give up. */
  private follow(responses: readonly Response[]): boolean {
    let open = responses;
    for (let steps = 0; open.length > 0;) {
      const later = this.laterStep(steps, responses.length);
      if (later === steps) return steps > this.horizon;
      steps = later;
      for (const response of open) response.advanceTo(steps);
      const sizes = responses.map((response) => response.size + UNDERFLOW);
      open = responses.filter((response, i) => !(response.rest(sizes) <= TOLERANCE * sizes[i]));
    }
    return true;
  }

  private provedSizes(responses: readonly Response[]): number[] | null {
    if (!responses.every((response) => response.finite)) return null;
    const { blur, noise } = this.table;
    const blurColumns = blur.map((_, j) => blur.map((row) => row[j]));
    const offset: number[] = [];
    const gain = responses.map((response) => {
      const sensitivities = response.sensitivities();
      const whole = response.steps > this.horizon;
      const exact = magnitude(response.exactRange(whole ? null : point(0)));
      offset.push(addUp(addUp(exact, dotUp(sensitivities, noise)), UNDERFLOW));
      return blurColumns.map((column, j) =>
        addUp(addUp(dotUp(sensitivities, column), whole ? 0 : Math.abs(response.weights[j])), UNDERFLOW),
      );
    });
    return invariantSizes(gain, offset);
  }

  private findEnvelopes(): Envelope[] {
    const { system, horizon } = this;
    // The equilibrium is the better origin only if the system has the time to reach it.
    const rest =
      this.stable && horizon * (1 - this.slowestPole) >= 1 ? equilibrium(system.matrix, system.drift, true) : null;
    const origin = rest?.every(Number.isFinite) ? rest : system.drift.map(() => 0);
    const bases = system.order === 1 ? [ownBasis(1)] : [ownBasis(system.order), modesOf(system.matrix)];
    return bases.flatMap((basis) => envelopeOf(system, basis, origin, horizon) ?? []);
  }

  /** Bounds a weighted sum by what is already proved. */
  private enclose(weights: readonly number[]): Interval {
    return this.envelopes.reduce((range, envelope) => intersect(range, envelope(weights)), boxRange(weights, this.box));
  }

  private responseOf(weights: readonly number[]): Response {
    const response = new Response(this.table, weights);
    for (let later = this.laterStep(0, 1); later > response.steps; later = this.laterStep(later, 1)) {
      response.advanceTo(later);
      if (response.rest(this.sizes) <= TOLERANCE * response.size) break;
    }
    return response;
  }

  private rangeOf(response: Response): Interval {
    if (!response.finite) return EVERYTHING;
    const exact = response.exactRange(response.steps > this.horizon ? null : this.enclose(response.weights));
    const dropped = mulUp(UNDERFLOW, this.sizes.reduce(addUp, 1));
    const error = addUp(dotUp(response.sensitivities(), this.errors), dropped);
    return add(exact, interval(-error, error));
  }
}

/**
 * `horizon` is the most steps after a start, and may be Infinity. Null where a coefficient, an input or a start is
 * unbounded, or there is no state or no start. Where the state may grow without end, its ranges are infinite.
 */
export function solveSystem(system: LinearSystem, horizon: number): SystemBound | null {
  const centred = system.step.state.length > 0 && system.starts.length > 0 ? centreSystem(system) : null;
  if (centred === null) return null;
  const { input, inputRanges } = system.step;
  const used = inputRanges.filter((_, j) => input.some((row) => magnitude(row[j]) > 0));
  return new Solution(centred, Math.floor(horizon), Math.max(...centreBox(used).radius));
}
