/** Functions of the C library that the engine knows by name. */
import type { Call } from '../../ir/code';
import type { ScalarType } from '../../ir/types';
import { libmFunction } from '../../numeric/libm';
import { convert } from '../../numeric/arithmetic';
import { clampValue, fullRange, hasNumbers, makeValue, type Value } from '../../numeric/value';
import { fractionOf } from '../../terms/idioms';
import { ANYWHERE, anyValue } from '../../terms/pointers';
import { valueOf } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import { checkIndex } from '../findings/memory-checks';
import { operate } from '../findings/operation-checks';
import { clobber, read, write } from '../memory/access';
import { repeatedByte } from '../memory/bit-patterns';
import { ADDRESSED, GLOBAL } from '../memory/objects';
import { contentsOf, writeRange, type Length } from '../memory/ranges-of-bytes';
import { reachOf, type Reach, type Target } from '../memory/reach';
import { RunEnds, type State } from '../memory/state';
import type { Callee } from '../program/catalogue';
import { isScalarActual, type Actual } from './calls';
import type { Frame } from './frame';

interface Invocation {
  readonly frame: Frame;
  readonly state: State;
  readonly site: number;
  readonly terms: readonly Term[];
  /** Null where the result is not used. */
  readonly type: ScalarType | null;
}

const BYTE = { kind: 'int', bits: 8, signed: false, name: 'unsigned char' } as const;

const NOT_SUPPORTED: ReadonlyMap<string, string> = new Map([
  ...['malloc', 'calloc', 'realloc', 'aligned_alloc', 'strdup', 'alloca'].map(
    (name) => [name, 'Allocated memory'] as const,
  ),
  ...['setjmp', '_setjmp', 'sigsetjmp', 'longjmp', '_longjmp', 'siglongjmp'].map(
    (name) => [name, 'A non-local jump'] as const,
  ),
  ...['pthread_create', 'thrd_create'].map((name) => [name, 'A thread'] as const),
]);
const ENDS_THE_RUN = new Set(['abort', 'exit', '_Exit', '_exit', 'quick_exit']);

/** The kinds of the arguments (pointer, integer, float), and what a call does. */
type Model = readonly [string, (call: Invocation) => Term | null];

const MODELS: ReadonlyMap<string, Model> = new Map<string, Model>([
  ['memcpy', ['ppi', copyBytes]],
  ['memmove', ['ppi', copyBytes]],
  ['memset', ['pii', fillBytes]],
  ['memcmp', ['ppi', compareBytes]],
  ['strlen', ['p', measureString]],
  ['rand', ['', (call) => resultWithin(call, 0, Infinity)]],
  ...['', 'f', 'l'].flatMap((suffix): [string, Model][] => [
    [`sincos${suffix}`, ['fpp', sineAndCosine]],
    [`modf${suffix}`, ['fp', splitFraction]],
  ]),
]);

/** The result's terms; null for a function that is not known, or is called in another way than the standard says. */
export function callLibrary(
  frame: Frame,
  state: State,
  call: Call,
  { name }: Callee,
  actuals: readonly Actual[],
): Term[] | null {
  const terms = actuals.filter(isScalarActual);
  const type = call.result === null ? null : (frame.activation.locals[call.result].only?.type ?? null);
  const libm = libmFunction(name);
  if (
    libm?.arity === actuals.length &&
    terms.length === actuals.length &&
    terms.every((term) => term.type.kind !== 'pointer')
  ) {
    const result = type ?? terms[0].type;
    const asDeclared =
      libm.base === 'abs'
        ? terms[0].type.kind === 'int' && result.kind === 'int'
        : terms[0].type.kind === 'float' && result.kind !== 'pointer';
    if (asDeclared) return [operate(frame, state, { kind: 'libm', function: libm }, result, terms, call.site)];
  }
  if (ENDS_THE_RUN.has(name)) throw new RunEnds();
  const feature = NOT_SUPPORTED.get(name);
  if (feature !== undefined) {
    frame.log.fail(frame.at(call.site), `${feature} cannot be analysed: \`${name}\` is not supported.`);
    if (name.includes('jmp')) clobber(frame, state, GLOBAL | ADDRESSED);
    return null;
  }
  const [kinds, model] = MODELS.get(name) ?? [];
  if (
    model === undefined ||
    terms.length !== actuals.length ||
    terms.map((term) => term.type.kind[0]).join('') !== kinds
  )
    return null;
  const result = model({ frame, state, site: call.site, terms, type });
  return result === null ? [] : [result];
}

function resultWithin({ frame, type }: Invocation, lo: number, hi: number): Term | null {
  if (type === null) return null;
  return frame.input(type, type.kind === 'int' ? clampValue(fullRange(type), type, lo, hi) : anyValue(type, ANYWHERE));
}

function reachAt({ frame, state, site }: Invocation, pointer: Term, bits: number, writes: boolean): Reach {
  return reachOf(frame, state, { object: null, pointer, bits: 0, site }, bits, writes);
}

/** Checks that `count` bytes fit behind each pointer. Null where there are none to move. */
function bytesAt(
  call: Invocation,
  count: Term,
  pointers: readonly Term[],
  writesFirst: boolean,
): { length: Length; reaches: Reach[] } | null {
  const { frame, state, site } = call;
  const counted = (): Value => valueOf(count, state.path);
  if (counted().hi === 0) return null;
  const reaches = pointers.map((pointer, index) =>
    reachAt(call, pointer, 8 * Math.max(0, counted().lo), writesFirst && index === 0),
  );
  const bounded = reaches
    .filter((reach) => !reach.elsewhere)
    .flatMap((reach) => reach.targets.filter(({ object }) => !object.isOpenEnded));
  const room = (offsetOf: (target: Target) => number): number[] =>
    bounded.map((target) => (target.object.layout.bits - offsetOf(target)) / 8);
  const [least, most] = [Math.min(...room(({ hi }) => hi)), Math.max(...room(({ lo }) => lo))];
  const variable = reaches.filter((reach) => reach.targets.some(({ object }) => object.extent !== null));
  for (const { address } of variable) {
    const end = frame.builder.apply(
      { kind: 'advance', scale: 1 },
      pointers[0].type,
      [address.pointer as Term, count],
      state.path,
    ).term;
    reachAt(call, end, 0, false);
  }
  if (counted().hi > least) checkIndex(frame, least === most ? state : state.along(), count, least, site, false);
  const { lo, hi, stride } = counted();
  if (!hasNumbers(counted())) throw new RunEnds();
  const longest = Math.max(0, ...reaches.flatMap((reach) => reach.targets.map(({ object }) => object.layout.bits)));
  return {
    length: { least: 8 * Math.max(0, lo), most: Math.max(8 * lo, Math.min(8 * hi, longest)), step: 8 * stride },
    reaches,
  };
}

function copyBytes(call: Invocation): Term {
  const { frame, state, site, terms } = call;
  const bytes = bytesAt(call, terms[2], terms.slice(0, 2), true);
  if (bytes !== null) {
    const [target, source] = bytes.reaches;
    const contents = contentsOf(frame, state, source, { site });
    writeRange(frame, state, target, bytes.length, contents, site);
  }
  return terms[0];
}

function fillBytes(call: Invocation): Term {
  const { frame, state, site, terms } = call;
  const bytes = bytesAt(call, terms[2], [terms[0]], true);
  const from = terms[1].type;
  if (bytes !== null && from.kind === 'int') {
    const byte = convert(from, BYTE, valueOf(terms[1], state.path), 'nearest').value;
    writeRange(
      frame,
      state,
      bytes.reaches[0],
      bytes.length,
      (type, { offset }) => frame.input(type, repeatedByte(type, offset, byte)),
      site,
    );
  }
  return terms[0];
}

function compareBytes(call: Invocation): Term | null {
  bytesAt(call, call.terms[2], call.terms.slice(0, 2), false);
  return resultWithin(call, -Infinity, Infinity);
}

/** A string is taken to end within its object. */
function measureString(call: Invocation): Term | null {
  const { frame, state, site } = call;
  const reach = reachAt(call, call.terms[0], 8, false);
  const lengthIn = (target: Target): { least: number; most: number; ends: boolean } => {
    const { object, lo, hi } = target;
    const room = object.isOpenEnded ? Infinity : (object.layout.bits - lo) / 8 - 1;
    const readable = lo === hi && room < Infinity && object.sharedArrayAt(lo) === null;
    let least = readable ? room : 0;
    for (let length = 0; readable && length <= room; length++) {
      const targets = [{ ...target, lo: lo + 8 * length, hi: lo + 8 * length }];
      const byte = valueOf(read(frame, state, { ...reach, targets, elsewhere: false }, BYTE, { site }), state.path);
      if (byte.lo === 0) least = Math.min(least, length);
      if (byte.hi === 0) return { least, most: length, ends: true };
    }
    return { least, most: room, ends: false };
  };
  const lengths = [
    ...reach.targets.map(lengthIn),
    ...(reach.elsewhere ? [{ least: 0, most: Infinity, ends: false }] : []),
  ];
  if (!lengths.every(({ ends }) => ends))
    frame.log.assume(frame.at(site), 'The string is taken to end within its object.');
  return resultWithin(
    call,
    Math.min(...lengths.map(({ least }) => least)),
    Math.max(...lengths.map(({ most }) => most)),
  );
}

function storeLibm(call: Invocation, name: string, pointer: Term): void {
  const { frame, state, site } = call;
  const [argument] = call.terms;
  const libm = libmFunction(name);
  if (libm === null) return;
  const term = operate(frame, state, { kind: 'libm', function: libm }, argument.type, [argument], site);
  write(frame, state, reachAt(call, pointer, argument.type.bits, true), term, argument.type, site);
}

function sineAndCosine(call: Invocation): null {
  storeLibm(call, 'sin', call.terms[1]);
  storeLibm(call, 'cos', call.terms[2]);
  return null;
}

function splitFraction(call: Invocation): Term {
  const [argument, whole] = call.terms;
  storeLibm(call, 'trunc', whole);
  const { lo, hi } = fractionOf(argument, call.state.path);
  return call.frame.builder.derived(argument.type, makeValue(lo, hi, valueOf(argument, call.state.path).nan), [
    argument,
  ]);
}
