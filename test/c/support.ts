import assert from 'node:assert/strict';
import { CFrontEnd } from '../../server/src/c/front-end';
import type { Program } from '../../server/src/ir/program';
import { at, requestFor } from '../preprocess/support';
import { Halt, Interpreter } from './interpreter';

/** `source` is the text of `main.c`, or maps names to texts. Each `.c` file is a unit. */
export function compile(source, options = {}, frontEnd = new CFrontEnd()): Program {
  const files = typeof source === 'string' ? { 'main.c': source } : source;
  const units = Object.keys(files)
    .filter((name) => name.endsWith('.c'))
    .map((name) => ({ file: at(name), includePaths: [], defines: [], forcedIncludes: [] }));
  return frontEnd.compile(requestFor(files, { units, ...options }));
}

export function compileCleanly(source, options = {}): Program {
  const program = compile(source, options);
  assert.deepEqual(program.problems, []);
  return program;
}

export const textOf = (source: string, { start, end }) => source.slice(start, end);

export const named = (map, name: string) => [...map.values()].find((each) => each.name === name);

export const statementsOf = (program: Program, name: string) =>
  named(program.functions, name).body.blocks.flatMap((block) => block.statements);

/** What `main` returns, or else why and where the run halts. */
export function outcome(source, { external = {}, unknown = undefined, ...options } = {}) {
  try {
    return Number(new Interpreter(compileCleanly(source, options), external, unknown).call('main'));
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
    const { reason, site } = error;
    return site ? `${reason} at ${textOf(source, site.span)}${site.macro ? ` in ${site.macro}` : ''}` : reason;
  }
}

/** All of a program as plain data, with every site. */
export function contents({ functions, declarations, globals, ...rest }: Program) {
  const withSites = ({ site, ...definition }) => ({
    ...definition,
    sites: Array.from({ length: definition.siteCount }, (_, id) => site(id)),
  });
  return {
    ...rest,
    functions: [...functions.values()].map(withSites),
    declarations: [...declarations],
    globals: [...globals],
  };
}

/** Checks that every index and key in a program refers to something. */
export function checkWellFormed({ functions, declarations, globals }: Program): void {
  const visit = (node, definition) => {
    if (typeof node !== 'object' || node === null) return;
    const isLocal = (index) => index >= 0 && index < definition.body.locals.length;
    if (node.kind === 'local') assert(isLocal(node.index), 'a local');
    if (node.kind === 'global') assert(globals.has(node.key), node.key);
    if (node.kind === 'function') assert(declarations.has(node.key), node.key);
    if (node.kind === 'integer') assert.equal(node.type.kind, 'int');
    if (node.kind === 'branch') assert.equal(node.condition.type.kind, 'int');
    if (node.kind === 'assign' && node.target.kind === 'local') {
      assert.equal(node.value.type.kind, definition.body.locals[node.target.index].layout.kind);
    }
    if ('site' in node) assert(node.site >= -1 && node.site < (definition?.siteCount ?? 0), 'a site');
    for (const target of [node.kind === 'jump' ? node.target : node.ifTrue, node.ifFalse]) {
      if (target !== undefined) assert(target > 0 && target < definition.body.blocks.length, 'a block');
    }
    for (const [key, part] of Object.entries(node)) if (!/^(type|layout|pointee)$/.test(key)) visit(part, definition);
  };
  for (const definition of functions.values()) visit(definition.body, definition);
  for (const { initialisers } of globals.values()) visit(initialisers, null);
}
