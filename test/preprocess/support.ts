import assert from 'node:assert/strict';
import { join, resolve } from 'node:path';
import { Preprocessor } from '../../server/src/c/preprocess/preprocessor';
import type { CompileRequest } from '../../server/src/c/sources';
import { TARGETS } from '../../server/src/c/targets';

export const at = (name) => join(resolve('/project'), name);

/** `files` maps names to texts, and may change between calls. The unit is `main.c`. */
export function requestFor(files, { unit = {}, ...overrides }: Record<string, object | string> = {}): CompileRequest {
  return {
    units: [{ file: at('main.c'), includePaths: [], defines: [], forcedIncludes: [], ...(unit as object) }],
    host: {
      read(path) {
        const name = Object.keys(files).find((each) => at(each) === path);
        if (name === undefined) return { kind: 'missing' };
        return typeof files[name] === 'string' ? { kind: 'text', text: files[name] } : files[name];
      },
      findHeader: (name) =>
        Object.keys(files)
          .filter((each) => each === `elsewhere/${name}`)
          .map(at)[0] ?? null,
    },
    forcedTarget: null,
    defaultTarget: 'arm32',
    inputs: [],
    checkpoint() {},
    ...overrides,
  };
}

export function preprocess(source, options = {}, preprocessor = new Preprocessor()) {
  const request = requestFor(typeof source === 'string' ? { 'main.c': source } : source, options);
  return preprocessor.preprocess(request.units[0], TARGETS[request.forcedTarget ?? request.defaultTarget], request);
}

export const words = (tokens) => tokens.map((token) => token.text).join(' ');

/** The tokens of a source that must have no problem, with a space between each two. */
export function expand(source, options = {}) {
  const { tokens, problems } = preprocess(source, options);
  assert.deepEqual(problems, []);
  return words(tokens);
}

export function onlyProblem(source, options = {}) {
  const { problems } = preprocess(source, options);
  assert.equal(problems.length, 1, JSON.stringify(problems));
  return problems[0];
}

export const written = (source, span) => source.slice(span.start, span.end);
