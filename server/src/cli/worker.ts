/** The thread in which `check` runs. */
import { writeSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { check, reportFailure, type Outcome } from './check';
import type { Job } from './launch';
import { ProgressLine } from './progress-line';

const STANDARD_ERROR = 2;

function work({ request, colours, showProgress, failure }: Job): Outcome {
  if (failure !== undefined) return reportFailure(request, colours, failure);
  if (!showProgress) return check(request, colours);
  // `process.stderr` would hold the text back until this thread is idle.
  const line = new ProgressLine((text) => writeSync(STANDARD_ERROR, text));
  try {
    return check(request, colours, { checkpoint: (progress) => line.update(progress) });
  } finally {
    line.erase();
  }
}

parentPort?.postMessage(work(workerData as Job));
