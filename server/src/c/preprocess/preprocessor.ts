/** The preprocessor's entry point, and what it keeps from one analysis to the next. */
import { predefinedMacros } from '../headers/predefined';
import type { CompileRequest, SourceUnit, TargetName } from '../sources';
import { isTargetName, type Target, TARGETS } from '../targets';
import type { PreprocessedUnit } from '../tokens';
import { BoundedCache } from './bounded-cache';
import type { HostAnswers } from './includes';
import { LexedFile } from './lexed-file';
import { MAX_CACHED_TOKENS } from './limits';
import { MacroTable } from './macro-table';
import { UnitRun } from './unit-run';

interface CachedUnit {
  readonly options: string;
  readonly answers: HostAnswers;
  readonly files: readonly LexedFile[];
  readonly result: PreprocessedUnit;
}

/** What an entry weighs besides its tokens, so that empty files are bounded too. */
const ENTRY_WEIGHT = 100;

export class Preprocessor {
  private readonly files = new BoundedCache<LexedFile>(MAX_CACHED_TOKENS);
  private readonly units = new BoundedCache<CachedUnit>(MAX_CACHED_TOKENS);
  private readonly predefined = new Map<Target, ReadonlyMap<string, string>>();

  /** Throws only what `request.checkpoint` throws. While nothing that it read has changed, a unit gives the same object. */
  preprocess(unit: SourceUnit, target: Target, request: CompileRequest): PreprocessedUnit {
    const key = `${target.name}:${unit.file}`;
    const options = JSON.stringify([unit, request.inputs, request.forcedTarget]);
    const cached = this.units.get(key);
    const intact = cached?.options === options && !cached.files.some((file) => file.superseded);
    if (intact && cached.answers.stillHold(request.host)) return cached.result;
    this.units.delete(key);
    const predefined = this.predefined.get(target) ?? predefinedMacros(target);
    this.predefined.set(target, predefined);
    const files = new Set<LexedFile>();
    const run = new UnitRun(unit, target, request, new MacroTable(predefined), (path, text) => {
      const file = this.lexed(path, text);
      files.add(file);
      return file;
    });
    const result = run.run();
    this.units.set(
      key,
      { options, answers: run.resolver.answers, files: [...files], result },
      result.tokens.length + ENTRY_WEIGHT,
    );
    return result;
  }

  private lexed(path: string, text: string): LexedFile {
    const cached = this.files.get(path);
    if (cached?.text === text) return cached;
    const file = new LexedFile(path, text, cached);
    this.files.set(path, file, file.lexed.tokens.length + ENTRY_WEIGHT);
    return file;
  }
}

/**
 * The first `target` directive in code that is active for the default target. Given the preprocessor that will read
 * the program, the search is free unless it finds another target.
 */
export function findTargetDirective(request: CompileRequest, preprocessor = new Preprocessor()): TargetName | null {
  for (const unit of request.units) {
    for (const directive of preprocessor.preprocess(unit, TARGETS[request.defaultTarget], request).directives) {
      if (directive.kind === 'target' && isTargetName(directive.name)) return directive.name;
    }
  }
  return null;
}
