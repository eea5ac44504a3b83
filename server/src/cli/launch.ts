/**
 * Chooses where `check` runs. Only in a thread can the stack and the heap be sized, and running out of either be
 * survived; but to start one takes longer than to analyse a small program.
 */
import { join } from 'node:path';
import type { CheckRequest } from './arguments';
import type { Job, Outcome } from './check';
import { loadCheck } from './code-cache';

async function runThread(job: Job): Promise<Outcome> {
  const { Worker } = await import('node:worker_threads');
  const { threadLimits } = await import('../analysis/thread-limits');
  return new Promise((resolve, reject) => {
    new Worker(join(__dirname, 'check-thread.js'), { workerData: job, resourceLimits: threadLimits() })
      .once('message', resolve)
      .once('error', reject)
      .once('exit', () => reject(new Error('the analysis ended without an answer')));
  });
}

function isTerminal({ isTTY }: NodeJS.WriteStream): boolean {
  return isTTY === true && process.env.TERM !== 'dumb';
}

function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : isTerminal(process.stdout);
}

export async function launchCheck(request: CheckRequest): Promise<Outcome> {
  const job = { request, colours: wantsColour(), showProgress: isTerminal(process.stderr) };
  const { checkIfSmall, reportFailure } = loadCheck().exports;
  try {
    return checkIfSmall(job) ?? (await runThread(job));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return reportFailure(
      job,
      code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it ran out of memory' : `of an internal error: ${message}`,
    );
  }
}
