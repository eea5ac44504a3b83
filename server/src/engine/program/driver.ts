/** The code that is taken to call the program: once for an entry, for ever for steps. */
import type { Block, Body, Call, Expression } from '../../ir/code';
import { NO_SITE } from '../../ir/source';
import type { IntType, PointerType } from '../../ir/types';
import type { Entry } from '../contract';

const CHOICE: IntType = { kind: 'int', bits: 1, signed: false, name: 'choice' };
const CODE_POINTER: PointerType = { kind: 'pointer', bits: 32, name: 'function' };
const EITHER: Expression = { kind: 'unknown', name: '', type: CHOICE, site: NO_SITE };

/** No function of a program has a key like this. */
export function driverKey(entry: Entry): string {
  return `#${JSON.stringify(entry)}`;
}

export function isDriver(key: string): boolean {
  return key.startsWith('#');
}

export function functionsOf(entry: Entry): string[] {
  return entry.kind === 'function' ? [entry.key] : [...entry.init, ...entry.steps];
}

/** Its calls have no arguments: the engine supplies them from outside. */
export function driverBody(entry: Entry): Body {
  const call = (key: string): Call => ({
    kind: 'call',
    callee: { kind: 'function', key, type: CODE_POINTER, site: NO_SITE },
    arguments: [],
    result: null,
    site: NO_SITE,
  });
  const [once, steps] = entry.kind === 'function' ? [[entry.key], []] : [entry.init, entry.steps];
  const blocks: Block[] = [
    { statements: once.map(call), end: steps.length > 0 ? { kind: 'jump', target: 1 } : { kind: 'return' } },
  ];
  steps.forEach((key, index) => {
    const own = blocks.length + 1;
    blocks.push({
      statements: [],
      end:
        index + 1 < steps.length
          ? { kind: 'branch', condition: EITHER, ifTrue: own, ifFalse: own + 1 }
          : { kind: 'jump', target: own },
    });
    blocks.push({ statements: [call(key)], end: { kind: 'jump', target: 1 } });
  });
  return { locals: [], parameterCount: 0, result: null, blocks };
}
