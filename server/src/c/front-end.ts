/** From C sources to a linked program. It keeps what it has read, so keep one for as long as a program is edited. */
import type { Program } from '../ir/program';
import { Linker } from './link/link';
import type { Binding } from './meaning/symbols';
import { findTargetDirective, Preprocessor } from './preprocess/preprocessor';
import type { CompileRequest, SourceUnit } from './sources';
import { type Target, TARGETS, withOptionsOf } from './targets';
import type { PreprocessedUnit } from './tokens';
import type { Item } from './unit/items';
import { type ReadingOptions, SharedItems, UnitReader } from './unit/reader';
import { streamOf } from './unit/stream';
import { summarise, type UnitSummary } from './unit/summary';

interface KnownUnit {
  readonly source: PreprocessedUnit;
  readonly shared: SharedItems;
  readonly items: readonly Item[];
  readonly summary: UnitSummary;
}

/** Gives their types to `__builtin_sqrtf`, and to a `sqrtf` that is not declared, as GCC does. The last two are CMSIS's. */
const LIBRARY = `${['math', 'string', 'stdlib', 'stdio', 'ctype', 'stdint'].map((name) => `#include <${name}.h>\n`).join('')}
typedef _Bool bool; typedef float float32_t; typedef double float64_t;`;

export class CFrontEnd {
  /** How many tokens have really been parsed, and not recalled. */
  tokensParsed = 0;
  private readonly preprocessor = new Preprocessor();
  private readonly linker = new Linker();
  private readonly units = new Map<string, KnownUnit>();
  private readonly shared = new Map<string, SharedItems>();
  private readonly libraries = new Map<Target, UnitReader>();

  /** Throws only what `request.checkpoint` throws. */
  compile(request: CompileRequest): Program {
    const { forcedTarget, defaultTarget } = request;
    const target = TARGETS[forcedTarget ?? findTargetDirective(request, this.preprocessor) ?? defaultTarget];
    const units = new Map(request.units.map((unit) => [unit.file, unit]));
    for (const file of this.units.keys()) if (!units.has(file)) this.units.delete(file);
    const summaries = [...units.values()].map((unit) => this.summaryOf(unit, target, request));
    request.checkpoint();
    return this.linker.link(summaries, request);
  }

  private summaryOf(unit: SourceUnit, target: Target, request: CompileRequest): UnitSummary {
    const { file } = unit;
    const source = this.preprocessor.preprocess(unit, target, request);
    const known = this.units.get(file);
    if (known?.source === source) return known.summary;
    request.checkpoint();
    const incomplete = source.problems.some(({ code }) => code === 'missing-header');
    const options = this.optionsFor(file, withOptionsOf(unit, target), incomplete, request);
    const { shared } = options;
    const stream = streamOf(source);
    const reader = new UnitReader(stream.tokens, { ...options, earlier: known?.shared === shared ? known.items : [] });
    const summary = summarise(reader, stream, file, source.problems);
    this.units.set(file, { source, shared, items: reader.items, summary });
    return summary;
  }

  private optionsFor(file: string, target: Target, incomplete: boolean, request: CompileRequest): ReadingOptions {
    const key = JSON.stringify([target, incomplete]);
    const shared = this.shared.get(key) ?? new SharedItems();
    this.shared.set(key, shared);
    return {
      target,
      file,
      incomplete,
      shared,
      earlier: [],
      library: (name) => this.inLibrary(name, TARGETS[target.name], request),
      checkpoint: request.checkpoint,
      onParse: (tokens) => (this.tokensParsed += tokens),
    };
  }

  private inLibrary(name: string, target: Target, outer: CompileRequest): Binding | undefined {
    let library = this.libraries.get(target);
    if (!library) {
      const unit = { file: '<library>', includePaths: [], defines: [], forcedIncludes: [] };
      const host = { read: () => ({ kind: 'text', text: LIBRARY }) as const, findHeader: () => null };
      const request = { ...outer, units: [unit], host, inputs: [], checkpoint: () => undefined };
      const { tokens } = new Preprocessor().preprocess(unit, target, request);
      library = new UnitReader(tokens, {
        ...this.optionsFor(unit.file, target, false, request),
        shared: new SharedItems(),
        library: () => undefined,
      });
      this.libraries.set(target, library);
    }
    return library.parser.scope.findInFile(name);
  }
}
