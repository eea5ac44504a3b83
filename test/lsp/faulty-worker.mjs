/** A thread that does to itself what each message's path says. */
import { parentPort } from 'node:worker_threads';

parentPort.on('message', ({ path }) => {
  if (path === 'throw') throw new Error('planted');
  if (path === 'exit') process.exit(3);
  while (path === 'hang');
  parentPort.postMessage({ kind: 'log', text: path });
});
