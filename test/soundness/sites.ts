/** Finds the analyser's sites for the harness's probes, by what they do and where they are written. */
import type { Location } from '../../server/src/engine/contract';
import type { Program } from '../../server/src/ir/program';
import { NO_SITE } from '../../server/src/ir/source';
import type { Extent, Role } from './native/probes';

const ROLES: Record<string, Role> = {
  load: 'load',
  assign: 'stored',
  convert: 'cast',
  call: 'call',
  arithmetic: 'operation',
  compare: 'operation',
  negate: 'operation',
  complement: 'operation',
};

/** The two readers need not agree on whether an operand's parentheses belong to it. */
export function trimmed(source: string, { start, end }: { start: number; end: number }): string {
  while (source[start] === '(') start++;
  while (source[end - 1] === ')') end--;
  return `${start}-${end}`;
}

export class Sites {
  private readonly found = new Map<string, Location[]>();

  constructor(
    private readonly source: string,
    program: Program,
  ) {
    for (const definition of program.functions.values()) {
      if (definition.inMainFile) this.visit(definition, definition.body.blocks);
    }
  }

  /** There are several where the front end has copied code, as it may a loop's condition. */
  at(role: Role, extent: Extent): readonly Location[] {
    return this.found.get(`${role} ${trimmed(this.source, extent)}`) ?? [];
  }

  private visit(definition, node): void {
    if (typeof node !== 'object' || node === null) return;
    for (const [key, child] of Object.entries(node))
      if (key !== 'type' && key !== 'layout') this.visit(definition, child);
    const role = ROLES[node.kind];
    if (!role || node.site === NO_SITE) return;
    const { locals } = definition.body;
    const type = role === 'call' ? locals[node.result]?.layout : (role === 'stored' ? node.value : node).type;
    const place = node.place ?? node.target;
    if (
      (type?.kind !== 'int' && type?.kind !== 'float') ||
      (place?.kind === 'local' && locals[place.index].name === '')
    )
      return;
    const { span, macro, implicit } = definition.site(node.site);
    if (macro || implicit) return;
    const key = `${role} ${trimmed(this.source, span)}`;
    const others = this.found.get(key) ?? [];
    if (!others.some(({ site }) => site === node.site))
      this.found.set(key, [...others, { function: definition.key, site: node.site }]);
  }
}
