/**
 * The difference-bound matrix of an octagon (Miné, "The Octagon Abstract Domain"), with every sum rounded up.
 *
 * Variable k has two nodes: 2k stands for +x and 2k + 1 for −x. The entry in row i and column j bounds
 * node i − node j from above. Both copies of each constraint are stored, which keeps the loops plain.
 */
import { addUp, mulUp } from '../../numeric/rounding';

export function nodeBound(matrix: Float64Array, nodes: number, node: number): number {
  return mulUp(matrix[node * nodes + (node ^ 1)], 0.5);
}

/** Adds first + second ≤ bound. */
export function tightenSum(matrix: Float64Array, nodes: number, first: number, second: number, bound: number): void {
  if (bound < matrix[first * nodes + (second ^ 1)]) {
    matrix[first * nodes + (second ^ 1)] = matrix[second * nodes + (first ^ 1)] = bound;
  }
}

export function forgetVariable(matrix: Float64Array, nodes: number, variable: number): void {
  for (let node = 2 * variable; node < 2 * variable + 2; node++) {
    for (let other = 0; other < nodes; other++) {
      if (other !== node) matrix[node * nodes + other] = matrix[other * nodes + node] = Infinity;
    }
  }
}

/** Shortens the paths from one node by way of another. */
function relaxRow(matrix: Float64Array, nodes: number, from: number, via: number): void {
  const first = matrix[from * nodes + via];
  if (first === Infinity) return;
  for (let to = 0; to < nodes; to++) {
    const second = matrix[via * nodes + to];
    // The sum rounded to nearest is a cheap filter, and rejects nearly every path.
    if (first + second < matrix[from * nodes + to]) tightenSum(matrix, nodes, from, to ^ 1, addUp(first, second));
  }
}

function relaxAll(matrix: Float64Array, nodes: number, via: number): void {
  for (let from = 0; from < nodes; from++) relaxRow(matrix, nodes, from, via);
}

/** Bounds each sum by its two unary bounds. False when the octagon is empty. */
function strengthen(matrix: Float64Array, nodes: number): boolean {
  const unary = Array.from({ length: nodes }, (_, node) => nodeBound(matrix, nodes, node));
  for (let first = 0; first < nodes; first++) {
    for (let second = 0; second < first; second++) {
      if (unary[first] + unary[second] >= matrix[first * nodes + (second ^ 1)]) continue;
      tightenSum(matrix, nodes, first, second, addUp(unary[first], unary[second]));
    }
    if (matrix[first * nodes + first] < 0) return false;
  }
  return true;
}

/** Floyd-Warshall in place, in cubic time. False when the octagon is empty. */
export function close(matrix: Float64Array, nodes: number): boolean {
  for (let via = 0; via < nodes; via++) relaxAll(matrix, nodes, via);
  return strengthen(matrix, nodes);
}

/** Closes, in quadratic time, a matrix that was closed until the constraints on one variable changed. */
export function closeAround(matrix: Float64Array, nodes: number, variable: number): boolean {
  for (let via = 0; via < nodes; via++) {
    if (via >> 1 === variable) continue;
    relaxRow(matrix, nodes, 2 * variable, via);
    relaxRow(matrix, nodes, 2 * variable + 1, via);
  }
  relaxAll(matrix, nodes, 2 * variable);
  relaxAll(matrix, nodes, 2 * variable + 1);
  return strengthen(matrix, nodes);
}
