/** From a `.drift` file to a program. A model with a fault has no function, so none of it counts as proved. */
import type { Body } from '../ir/code';
import { quoted } from '../ir/directives';
import type { FunctionDefinition, Ignore, Program, Written, WrittenSettings } from '../ir/program';
import type { Problem } from '../ir/source';
import { lex, type FileDirective } from './lexer';
import { lower } from './lowering';
import { parse } from './parser';

/** A file of something else has a fault at every token. */
const MOST_PROBLEMS = 50;

export function isModelFile(path: string): boolean {
  return path.toLowerCase().endsWith('.drift');
}

function readDirectives(directives: readonly FileDirective[]): Pick<Program, 'settings' | 'ignores' | 'problems'> {
  const settings: { -readonly [Name in keyof WrittenSettings]: WrittenSettings[Name] } = {};
  const ignores: Ignore[] = [];
  const problems: Problem[] = [];
  for (const directive of directives) {
    const { span, kind } = directive;
    const once = <Value>(earlier: Written<Value> | undefined, value: Value): Written<Value> => {
      if (earlier) problems.push({ span, code: 'directive', message: `${quoted(kind)} is already set in this model.` });
      return earlier ?? { value, span };
    };
    if (kind === 'max-clock') settings.maxClock = once(settings.maxClock, directive.limit);
    else if (kind === 'tick-rate') settings.tickRate = once(settings.tickRate, directive.hertz);
    else if (kind === 'ignore') ignores.push({ kinds: directive.kinds, reason: directive.reason, span });
    // Real numbers never round and have no target, so the other two settings change nothing.
  }
  return { settings, ignores, problems };
}

export class ModelFrontEnd {
  private previous: Body | null = null;

  compile(file: string, text: string): Program {
    const lexed = lex(file, text);
    const parsed = parse(lexed.tokens);
    const { settings, ignores, problems: repeated } = readDirectives(lexed.directives);
    const lowered = parsed.problems.length === 0 ? lower(parsed.commands, text) : null;
    const problems = [...lexed.problems, ...parsed.problems, ...repeated, ...(lowered?.problems ?? [])].slice(
      0,
      MOST_PROBLEMS,
    );

    const functions = new Map<string, FunctionDefinition>();
    if (lowered && problems.length === 0) {
      // The engine's cache knows a body by its identity.
      if (!this.previous || JSON.stringify(this.previous) !== JSON.stringify(lowered.body))
        this.previous = lowered.body;
      functions.set('main', {
        key: 'main',
        name: 'main',
        body: this.previous,
        exported: true,
        inMainFile: true,
        interruptHandler: false,
        span: { file, start: 0, end: text.length },
        nameSpan: { file, start: 0, end: 0 },
        siteCount: lowered.sites.length,
        site: (id) => ({ span: lowered.sites[id] }),
      });
    }
    return { functions, declarations: new Map(), globals: new Map(), registers: [], settings, ignores, problems };
  }
}
