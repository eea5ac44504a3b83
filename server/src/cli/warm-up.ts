/** Run by the build: checks the files that it is given, and prints the bytecode that this took. */
import { loadCheck } from './code-cache';

const bundle = loadCheck();
for (const file of process.argv.slice(2)) {
  const commandLine = { cwd: process.cwd(), files: [file], includePaths: [], defines: [], database: null };
  bundle.exports.checkIfSmall({
    request: { commandLine, flags: {}, format: 'text' },
    colours: false,
    showProgress: false,
  });
}
process.stdout.write(bundle.cache());
