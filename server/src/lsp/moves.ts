/** How positions move through edits, so that a result can be shown in a text that is newer than it. */
import type { Position, Range } from 'vscode-languageserver';
import { comparePositions } from '../analysis/sources';

/** The text from `start` to `oldEnd` was replaced by text that ends at `newEnd`. */
export interface Move {
  readonly start: Position;
  readonly oldEnd: Position;
  readonly newEnd: Position;
}

/** An edit, in offsets. */
export interface Splice {
  readonly from: number;
  readonly to: number;
  readonly text: string;
  readonly move: Move;
}

function carried({ line, character }: Position, from: Position, to: Position): Position {
  if (line !== from.line) return { line: line + to.line - from.line, character };
  return { line: to.line, character: character + to.character - from.character };
}

function movedOnce(range: Range, { start, oldEnd, newEnd }: Move): Range {
  if (comparePositions(range.start, oldEnd) >= 0) {
    return { start: carried(range.start, oldEnd, newEnd), end: carried(range.end, oldEnd, newEnd) };
  }
  if (comparePositions(range.end, start) <= 0) return range;
  return {
    start: comparePositions(range.start, start) < 0 ? range.start : start,
    end: comparePositions(range.end, oldEnd) > 0 ? carried(range.end, oldEnd, newEnd) : newEnd,
  };
}

/** A range that an edit cuts into covers the new text, and text typed at its edge stays outside. */
export function moved(range: Range, moves: readonly Move[]): Range {
  return moves.reduce(movedOnce, { start: range.start, end: range.end });
}

/** Where the character at `position` was before the edits; null if one of them wrote it. */
export function origin(position: Position, moves: readonly Move[]): Position | null {
  for (const { start, oldEnd, newEnd } of moves.toReversed()) {
    if (comparePositions(position, newEnd) >= 0) position = carried(position, newEnd, oldEnd);
    else if (comparePositions(position, start) >= 0) return null;
  }
  return position;
}
