/** The thread that analyses. While it works, it takes its messages at the checkpoints of the analysis. */
import { parentPort, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { Scheduler } from './background/scheduler';
import type { ToWorker } from './messages';

function serve(port: MessagePort): void {
  port.once('message', ({ abilities }: ToWorker & { kind: 'start' }) => {
    const scheduler = new Scheduler(abilities, {
      post: (message) => port.postMessage(message),
      take: () => receiveMessageOnPort(port)?.message as ToWorker | undefined,
    });
    port.on('message', (message: ToWorker) => scheduler.wake(message));
  });
}

if (parentPort) serve(parentPort);
