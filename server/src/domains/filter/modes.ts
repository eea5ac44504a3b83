/**
 * Poles and modes, by the shifted QR algorithm. All is approximate, and no proof rests on it. Unlike the usual
 * libraries, it gives up after a set number of sweeps, and leaves the modes of a repeated pole coupled.
 */
import { complex, conjugate, minus, modulus, over, plus, scaled, squareRoot, times, type Complex } from './complex';
import type { Matrix } from './step';

/** Two or three sweeps for each pole are usual. */
const MOST_SWEEPS = 60;
/** A shift that has not worked for this many sweeps is caught in a cycle. */
const STALLED_SWEEPS = 10;
/** Modes whose poles are closer are nearly parallel, and separating them would magnify every error. */
const LEAST_POLE_GAP = 2 ** -16;
/** Rounding splits a double real pole by about this much, relatively. */
const REAL_POLE_BLUR = 1e-7;

/** state = `basis` · modes, and modes ≈ `inverse` · state. */
export interface Basis {
  readonly basis: readonly (readonly Complex[])[];
  readonly inverse: readonly (readonly Complex[])[];
}

/** Each state before those that it only reads, so that the sections of a cascade keep their own poles exactly. */
function cascadeOrder(matrix: Matrix): number[] {
  const reads = matrix.map((row, i) => row.map((entry, j) => i === j || entry !== 0));
  reads.forEach((through, k) => {
    for (const row of reads) if (row[k]) through.forEach((read, j) => (row[j] ||= read));
  });
  const counts = reads.map((row) => row.filter(Boolean).length);
  const sections = reads.map((row, i) => row.findIndex((read, j) => read && reads[j][i]));
  return matrix.map((_, i) => i).sort((a, b) => counts[b] - counts[a] || sections[a] - sections[b] || a - b);
}

/** Replaces (x, y) by (a·x + b·y, c·x + d·y). */
type Mix = readonly [a: Complex, b: Complex, c: Complex, d: Complex];

function mixRows(matrix: Complex[][], p: number, q: number, [a, b, c, d]: Mix): void {
  const [x, y] = [matrix[p], matrix[q]];
  matrix[p] = x.map((entry, j) => plus(times(a, entry), times(b, y[j])));
  matrix[q] = x.map((entry, j) => plus(times(c, entry), times(d, y[j])));
}

function mixColumns(matrix: Complex[][], p: number, q: number, [a, b, c, d]: Mix): void {
  for (const row of matrix) {
    const [x, y] = [row[p], row[q]];
    row[p] = plus(times(a, x), times(b, y));
    row[q] = plus(times(c, x), times(d, y));
  }
}

/** `form` = `inverse` · matrix · `basis`, brought to triangular form. */
class SchurForm implements Basis {
  readonly form: Complex[][];
  readonly basis: Complex[][];
  readonly inverse: Complex[][];

  constructor(matrix: Matrix) {
    const order = cascadeOrder(matrix);
    this.form = order.map((i) => order.map((j) => complex(matrix[i][j])));
    this.basis = order.map((_, i) => order.map((j) => complex(Number(i === j))));
    this.inverse = order.map((i) => order.map((_, j) => complex(Number(i === j))));
    for (let column = 0; column < order.length; column++) {
      for (let row = order.length - 1; row > column + 1; row--) this.clear(row, column);
    }
    for (let last = order.length - 1; last > 0; last--) {
      for (let sweep = 1; sweep <= MOST_SWEEPS && !this.splitsAt(last); sweep++) this.sweep(last, sweep);
    }
  }

  /** Makes the form diagonal, as far as its poles are apart. */
  separateModes(): void {
    const { form } = this;
    for (let j = 1; j < form.length; j++) {
      for (let i = j - 1; i >= 0; i--) {
        const gap = minus(form[j][j], form[i][i]);
        if (modulus(gap) < LEAST_POLE_GAP) continue;
        this.transform(i, j, [complex(1), scaled(over(form[i][j], gap), -1), complex(0), complex(1)]);
      }
    }
  }

  /** The mix has determinant 1. */
  private transform(p: number, q: number, mix: Mix): void {
    const [a, b, c, d] = mix;
    const undo: Mix = [d, scaled(c, -1), scaled(b, -1), a];
    mixRows(this.form, p, q, mix);
    mixRows(this.inverse, p, q, mix);
    mixColumns(this.form, p, q, undo);
    mixColumns(this.basis, p, q, undo);
  }

  /** Rotates `row` and the one above, so that (x, y) would lose its second part. */
  private rotate(row: number, x: Complex, y: Complex): void {
    if (modulus(y) === 0) return;
    const scale = 1 / Math.hypot(modulus(x), modulus(y));
    const [cosine, sine] = [scaled(x, scale), scaled(y, scale)];
    this.transform(row - 1, row, [conjugate(cosine), conjugate(sine), scaled(sine, -1), cosine]);
  }

  private clear(row: number, column: number): void {
    this.rotate(row, this.form[row - 1][column], this.form[row][column]);
    this.form[row][column] = complex(0);
  }

  private splitsAt(row: number): boolean {
    const { form } = this;
    const near = modulus(form[row][row]) + modulus(form[row - 1][row - 1]);
    if (modulus(form[row][row - 1]) > Number.EPSILON * near) return false;
    form[row][row - 1] = complex(0);
    return true;
  }

  private sweep(last: number, count: number): void {
    const { form } = this;
    let first = last - 1;
    while (first > 0 && !this.splitsAt(first)) first--;
    const nudge = count % STALLED_SWEEPS === 0 ? modulus(form[last][last - 1]) : 0;
    const shift = plus(this.cornerPole(last), complex(nudge, nudge / 2));
    this.rotate(first + 1, minus(form[first][first], shift), form[first + 1][first]);
    for (let row = first + 2; row <= last; row++) this.clear(row, row - 2);
  }

  /** Wilkinson's shift: the pole of the last 2 × 2 block that is nearer to its corner. */
  private cornerPole(last: number): Complex {
    const { form } = this;
    const half = scaled(minus(form[last - 1][last - 1], form[last][last]), 0.5);
    const root = squareRoot(plus(times(half, half), times(form[last - 1][last], form[last][last - 1])));
    const [a, b] = [plus(half, root), minus(half, root)];
    return plus(form[last][last], modulus(a) < modulus(b) ? a : b);
  }
}

/** The slowest first, and of a pair the one above the real axis first. */
export function polesOf(matrix: Matrix): Complex[] {
  const poles = new SchurForm(matrix).form.map((row, i) => row[i]);
  const isReal = (pole: Complex): boolean => Math.abs(pole.imaginary) <= REAL_POLE_BLUR * modulus(pole);
  const [above, below] = [1, -1].map((side) => poles.filter((pole) => !isReal(pole) && pole.imaginary * side > 0));
  // Rounding scatters a pole of high multiplicity unevenly; then there are no pairs to tidy.
  const pairs = above.length === below.length ? above.flatMap((pole) => [pole, conjugate(pole)]) : [...above, ...below];
  const real = poles.filter(isReal).map((pole) => complex(pole.real));
  return [...pairs, ...real].sort((a, b) => modulus(b) - modulus(a));
}

export function modesOf(matrix: Matrix): Basis {
  const schur = new SchurForm(matrix);
  schur.separateModes();
  return schur;
}
