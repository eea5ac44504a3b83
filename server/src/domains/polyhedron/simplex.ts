/**
 * An approximate dual simplex for max c·x under inequalities and a box.
 *
 * Nothing here needs to be right: it only suggests multipliers, which `safe-bound.ts` turns into a proof. The dual
 * method suits that, since it starts from the box's own bound and each step improves on it, so it may stop anywhere.
 */
import { type Box, type Inequality, zeros } from '../pack-form';

/** Stands for an infinite bound, and leaves room to multiply without overflow. */
const FAR = 1e120;
/** A sum this small beside its terms is taken to be cancellation, and so zero. */
const NOISE = 1e-13;
/** The simplex needs about one step a row; more than this means that it cycles on rounding noise. */
const STEPS_PER_ROW = 4;

export interface Suggestion {
  /** One for each inequality, none negative. */
  readonly multipliers: readonly number[];
  /** The multipliers are meant to combine into a contradiction. */
  readonly seemsEmpty: boolean;
  /** The entries of the tableau that were computed. */
  readonly work: number;
}

/** Each basic variable, and in the last row the objective, as a combination of the non-basic ones. */
class Tableau {
  private readonly columns: number;
  private readonly rows: number;
  private readonly entries: Float64Array;
  /** Variables from `columns` on are the left sides of the inequalities. */
  private readonly basic: number[];
  private readonly nonBasic: number[];
  private readonly values: number[];
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];

  constructor(inequalities: readonly Inequality[], box: Box, objective: readonly number[]) {
    const columns = (this.columns = objective.length);
    this.rows = inequalities.length;
    this.entries = new Float64Array((this.rows + 1) * columns);
    this.entries.set(objective, this.rows * columns);
    this.nonBasic = objective.map((_, column) => column);
    this.basic = inequalities.map((_, row) => columns + row);
    this.values = objective.map((cost, column) => {
      const lo = Math.max(box[2 * column], -FAR);
      const hi = Math.min(box[2 * column + 1], FAR);
      this.lower.push(lo);
      this.upper.push(hi);
      return cost > 0 ? hi : cost < 0 ? lo : Math.min(Math.max(0, lo), hi);
    });
    inequalities.forEach(({ coefficients, bound }, row) => {
      this.entries.set(coefficients, row * columns);
      this.lower.push(-Infinity);
      this.upper.push(bound);
    });
  }

  solve(): Suggestion {
    const size = this.entries.length;
    let work = size;
    for (let step = 0; step < STEPS_PER_ROW * (this.rows + 2); step++, work += size) {
      const { row, direction } = this.worstRow();
      if (row < 0) break;
      const column = this.enteringColumn(row, direction);
      if (column < 0) return { multipliers: this.contradiction(row, direction), seemsEmpty: true, work };
      this.pivot(row, column, direction);
    }
    return { multipliers: this.multipliersIn(this.rows, 1), seemsEmpty: false, work };
  }

  /** The row whose variable is furthest out of its bounds, and the way it must move. */
  private worstRow(): { row: number; direction: number } {
    const { columns, entries, values } = this;
    const worst = { row: -1, direction: 0 };
    let worstExcess = 0;
    for (let row = 0; row < this.rows; row++) {
      let value = 0;
      let size = 0;
      let largest = Number.MIN_VALUE;
      for (let column = 0; column < columns; column++) {
        const entry = entries[row * columns + column];
        value += entry * values[column];
        size += Math.abs(entry * values[column]);
        largest = Math.max(largest, Math.abs(entry));
      }
      const above = value - this.upper[this.basic[row]];
      const excess = Math.max(above, this.lower[this.basic[row]] - value);
      if (excess > NOISE * size && excess / largest > worstExcess) {
        worstExcess = excess / largest;
        worst.row = row;
        worst.direction = above > 0 ? -1 : 1;
      }
    }
    return worst;
  }

  /** The column that moves the row the right way at the least cost to the objective. */
  private enteringColumn(row: number, direction: number): number {
    const { columns, entries } = this;
    let best = -1;
    let bestRatio = Infinity;
    let bestPivot = 0;
    for (let column = 0; column < columns; column++) {
      const effect = entries[row * columns + column] * direction;
      const variable = this.nonBasic[column];
      const value = this.values[column];
      if (!(effect > 0 ? value < this.upper[variable] : effect < 0 && value > this.lower[variable])) continue;
      const ratio = Math.abs(entries[this.rows * columns + column] / effect);
      if (ratio < bestRatio || (ratio === bestRatio && Math.abs(effect) > bestPivot)) {
        best = column;
        bestRatio = ratio;
        bestPivot = Math.abs(effect);
      }
    }
    return best;
  }

  private pivot(row: number, column: number, direction: number): void {
    const { columns, entries } = this;
    const start = row * columns;
    const pivot = entries[start + column];
    entries[start + column] = -1;
    for (let at = start; at < start + columns; at++) entries[at] /= -pivot;
    for (let other = 0; other < entries.length; other += columns) {
      const factor = entries[other + column];
      if (other === start || factor === 0) continue;
      entries[other + column] = 0;
      for (let at = 0; at < columns; at++) {
        const before = entries[other + at];
        const after = before + factor * entries[start + at];
        entries[other + at] = Math.abs(after) < NOISE * Math.abs(before) ? 0 : after;
      }
    }
    const leaving = this.basic[row];
    this.basic[row] = this.nonBasic[column];
    this.nonBasic[column] = leaving;
    this.values[column] = direction > 0 ? this.lower[leaving] : this.upper[leaving];
  }

  private multipliersIn(row: number, sign: number): number[] {
    const multipliers = zeros(this.rows);
    this.nonBasic.forEach((variable, column) => {
      const multiplier = sign * this.entries[row * this.columns + column];
      if (variable >= this.columns && multiplier > 0 && multiplier < Infinity) {
        multipliers[variable - this.columns] = multiplier;
      }
    });
    return multipliers;
  }

  /** Farkas' multipliers, read from a row that cannot be brought within its bounds. */
  private contradiction(row: number, direction: number): number[] {
    const multipliers = this.multipliersIn(row, direction);
    if (this.basic[row] >= this.columns) multipliers[this.basic[row] - this.columns] = 1;
    return multipliers;
  }
}

export function suggestMultipliers(
  inequalities: readonly Inequality[],
  box: Box,
  objective: readonly number[],
): Suggestion {
  return new Tableau(inequalities, box, objective).solve();
}
