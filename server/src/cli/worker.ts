/** The thread in which `check` runs for a large program. */
import { parentPort, workerData } from 'node:worker_threads';
import type { Job } from './check';
import { loadCheck } from './code-cache';

parentPort?.postMessage(loadCheck().exports.check(workerData as Job));
