/** Shows a long analysis in the editor's own progress indicator. */
import type { Connection, WorkDoneProgressServerReporter } from 'vscode-languageserver';
import type { Progress } from '../analysis/api';
import { grouped } from '../analysis/wording/quantities';

function describe({ stage, done, total }: Progress): string {
  if (stage === 'reading') return 'reading the sources';
  return stage === 'searching' ? 'finding the safe clocks' : `${grouped(done)} of ${grouped(total)} functions`;
}

export class ProgressIndicator {
  private reporter: Promise<WorkDoneProgressServerReporter | null> | null = null;
  /** The protocol wants a percentage that never falls. */
  private percentage = 0;

  constructor(private readonly window: Connection['window']) {}

  show(progress: Progress): void {
    if (progress.total > 0)
      this.percentage = Math.max(this.percentage, Math.floor((100 * progress.done) / progress.total));
    const { percentage } = this;
    if (this.reporter) {
      void this.reporter.then((reporter) => reporter?.report(percentage, describe(progress)));
      return;
    }
    this.reporter = this.window.createWorkDoneProgress().catch(() => null);
    void this.reporter.then((reporter) => reporter?.begin('Driftbound', percentage, describe(progress)));
  }

  hide(): void {
    void this.reporter?.then((reporter) => reporter?.done());
    this.reporter = null;
    this.percentage = 0;
  }
}
