/** One line on a terminal that says how far a long run has come. */
import { writeSync } from 'node:fs';
import type { Progress } from '../analysis/api';
import { grouped } from '../analysis/wording/quantities';

/** A run that ends sooner shows nothing. */
const FIRST_UPDATE_MS = 1000;
const UPDATE_MS = 200;

const STANDARD_ERROR = 2;
const ERASE_LINE = '\r\x1b[K';

function describe({ stage, done, total }: Progress): string {
  if (stage === 'reading') return 'Reading the sources…';
  if (stage === 'analysing') return `Analysing: ${grouped(done)} of ${grouped(total)} functions…`;
  return `Finding safe clocks: run ${done + 1}…`;
}

/** In a thread, `process.stderr` would hold the text back until the analysis ends. */
function writeAtOnce(text: string): void {
  writeSync(STANDARD_ERROR, text);
}

export class ProgressLine {
  private due: number;
  private visible = false;

  constructor(
    private readonly write: (text: string) => void = writeAtOnce,
    private readonly now: () => number = Date.now,
  ) {
    this.due = now() + FIRST_UPDATE_MS;
  }

  update(progress: Progress): void {
    if (this.now() < this.due) return;
    this.due = this.now() + UPDATE_MS;
    this.visible = true;
    this.write(ERASE_LINE + describe(progress));
  }

  erase(): void {
    if (this.visible) this.write(ERASE_LINE);
  }
}
