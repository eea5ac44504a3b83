/** Where a run starts: the function asked for, `init` and `step`, `main`, or else the program as a module. */
import type { Entry } from '../engine/contract';
import { nearest } from '../ir/directives';
import type { FunctionDefinition, Program } from '../ir/program';
import type { Problem, Span } from '../ir/source';
import type { ConfiguredName, Project } from '../project/project';

/** A header, or a file with nothing exported, offers its static functions instead. The engine runs handlers itself. */
function moduleFunctions(functions: readonly FunctionDefinition[]): string[] {
  const own = functions.filter((each) => each.inMainFile);
  const exported = own.filter((each) => each.exported);
  return (exported.length > 0 ? exported : own).filter((each) => !each.interruptHandler).map((each) => each.key);
}

function findFunction(functions: readonly FunctionDefinition[], { name, span }: ConfiguredName): string | Problem {
  const named = functions.filter((each) => each.name === name);
  const found = named.length === 1 ? named[0] : named.find((each) => each.exported);
  if (found) return found.key;
  if (named.length > 1) {
    return {
      span,
      code: 'link',
      message: `Cannot start at \`${name}\`: ${named.length} files have a static function of that name.`,
    };
  }
  const names = functions.map((each) => each.name);
  const hint = names.length > 0 ? ` The nearest name is \`${nearest(name, names)}\`.` : '';
  return { span, code: 'link', message: `Cannot start at \`${name}\`: no function of that name has a body.${hint}` };
}

/** There is no entry when one that was asked for is missing. */
export function chooseEntry(
  program: Program,
  project: Project,
  flag: string | undefined,
  anchor: Span,
): { entry: Entry | null; problems: Problem[] } {
  const functions = [...program.functions.values()];
  const problems: Problem[] = [];
  const keysOf = (names: readonly ConfiguredName[]): string[] =>
    names.flatMap((name) => {
      const found = findFunction(functions, name);
      if (typeof found === 'string') return [found];
      problems.push(found);
      return [];
    });

  const choose = (): Entry => {
    const named = flag === undefined ? project.entry : { name: flag, span: anchor };
    if (named) return { kind: 'function', key: keysOf([named])[0] };
    const init = keysOf(project.init);
    if (project.step.length > 0) return { kind: 'periodic', init, steps: keysOf(project.step) };
    const main = functions.find((each) => each.name === 'main');
    if (main && init.length === 0) return { kind: 'function', key: main.key };
    const steps = moduleFunctions(functions).filter((key) => !init.includes(key) && key !== main?.key);
    return { kind: 'periodic', init, steps };
  };

  const entry = choose();
  return { entry: problems.length > 0 ? null : entry, problems };
}
