/** Puts programs on trial in batches. One analyser serves them all, as in an editor, so its caches are on trial too. */
import { Workbench } from '../support/analyse';
import { Machine } from './native/machine';
import { Counts, Trial, type Depth } from './trial';

export interface Subject {
  readonly source: string;
  readonly seed: number;
}

const FULL_DEPTH: Depth = { sites: 1, patience: Infinity };

export class Tester {
  readonly counts = new Counts();
  private readonly machine = new Machine();
  private readonly workbench = new Workbench();

  test(subjects: readonly Subject[], depth = FULL_DEPTH): Trial[] {
    const trials = subjects.map(({ source, seed }) => new Trial(source, seed, this.workbench, this.counts, depth));
    this.execute(trials.filter(({ job }) => job));
    return trials;
  }

  /** A batch that cannot be run is halved until the program to blame is alone. */
  private execute(trials: readonly Trial[]): void {
    if (trials.length === 0) return;
    let executions;
    try {
      executions = this.machine.execute(trials.map(({ job }) => job));
    } catch (error) {
      if (trials.length === 1) {
        const message = /error: .*/.exec(error.stderr)?.[0] ?? error.signal ?? error.stack;
        trials[0].faults.push({ kind: 'harness', line: 0, message });
        return;
      }
      const half = trials.length >> 1;
      this.execute(trials.slice(0, half));
      this.execute(trials.slice(half));
      return;
    }
    trials.forEach((trial, index) => trial.judge(executions[index]));
  }
}
