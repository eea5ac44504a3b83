/** Finds functions by where they are written. It is built on the first question, since most runs are asked none. */
import type { FunctionDefinition, Program } from '../../ir/program';
import type { Span } from '../../ir/source';

export function overlap(a: Span, b: Span): boolean {
  return a.file === b.file && a.start <= b.end && b.start <= a.end;
}

export class FunctionIndex {
  private byFile: Map<string, FunctionDefinition[]> | null = null;

  constructor(private readonly program: Program) {}

  inFile(file: string): readonly FunctionDefinition[] {
    if (!this.byFile) {
      this.byFile = new Map();
      for (const definition of this.program.functions.values()) {
        const others = this.byFile.get(definition.span.file);
        if (others) others.push(definition);
        else this.byFile.set(definition.span.file, [definition]);
      }
    }
    return this.byFile.get(file) ?? [];
  }

  /** A static function of a header is there once for each file that includes it; all its copies are one group. */
  touching(span: Span): FunctionDefinition[][] {
    const groups = new Map<string, FunctionDefinition[]>();
    for (const definition of this.inFile(span.file)) {
      if (!overlap(definition.span, span)) continue;
      const place = `${definition.span.start}:${definition.name}`;
      groups.set(place, [...(groups.get(place) ?? []), definition]);
    }
    return [...groups.values()];
  }
}
