/** Runs `check` in a thread: only there can the stack and the heap be sized, and running out of either be survived. */
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { threadLimits } from '../analysis/thread-limits';
import type { CheckRequest } from './arguments';
import type { Outcome } from './check';

export interface Job {
  readonly request: CheckRequest;
  readonly colours: boolean;
  readonly showProgress: boolean;
  /** Why an earlier thread died; this one has only to report that. */
  readonly failure?: string;
}

function runThread(job: Job): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    new Worker(join(__dirname, 'check.js'), { workerData: job, resourceLimits: threadLimits() })
      .once('message', resolve)
      .once('error', reject)
      .once('exit', () => reject(new Error('the analysis ended without an answer')));
  });
}

function wantsColour({ isTTY }: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : isTTY === true && TERM !== 'dumb';
}

export async function launchCheck(request: CheckRequest): Promise<Outcome> {
  const showProgress = process.stderr.isTTY === true && process.env.TERM !== 'dumb';
  const job = { request, colours: wantsColour(process.stdout), showProgress };
  try {
    return await runThread(job);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const failure = code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it ran out of memory' : `of an internal error: ${message}`;
    return runThread({ ...job, failure });
  }
}
