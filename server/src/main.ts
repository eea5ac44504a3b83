/** The `driftbound` command. */
import { CommanderError } from 'commander';
import { dispatch } from './cli/arguments';
import { EXIT_STATUS } from './cli/exit-status';
import { launchCheck } from './cli/launch';

dispatch(process.argv.slice(2), {
  async check(request) {
    const { stdout, stderr, status } = await launchCheck(request);
    process.exitCode = status;
    // A reader such as `head` may leave early, which does not change the verdict.
    process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || fail(error));
    if (stderr !== '') process.stderr.write(stderr);
    process.stdout.write(stdout);
  },
  async lsp() {
    const { startServer } = await import('./lsp/server');
    startServer();
  },
}).catch(fail);

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_STATUS.wrongUsage;
    return;
  }
  process.stderr.write(`error: ${error instanceof Error ? error.message : String(error)}\n`);
  process.exitCode = EXIT_STATUS.incomplete;
}
