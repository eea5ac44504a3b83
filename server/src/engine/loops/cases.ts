/** Splits what a turn does to some cells into cases, each of which is affine in them. */
import { negateForm, substitute } from '../../numeric/linear-form';
import { makeValue } from '../../numeric/value';
import { assumeComparison, assumeSide, assumeWithin } from '../../terms/assume';
import type { Path } from '../../terms/path';
import { isFinite, valueOf, withoutWrap } from '../../terms/ranges';
import type { Form, Term } from '../../terms/term';
import type { Frame } from '../run/frame';

export interface Case {
  /** One for each end. */
  readonly forms: readonly Form[];
  readonly path: Path;
  /** An integer may have wrapped on the way, so the forms hold only modulo its size. */
  readonly wraps: boolean;
}

interface Branch {
  readonly form: Form;
  readonly path: Path | null;
}

/** A few clamps, a reset and a mode. With more, the other solvers take over. */
const MOST_CASES = 48;

/** Opens only the atoms that are `inside`. Null when there are too many cases. */
export function casesOf(
  frame: Frame,
  ends: readonly Term[],
  start: Path,
  inside: (atom: Term) => boolean,
): Case[] | null {
  const done: Case[] = [];
  const open: Case[] = [{ forms: ends.map((end) => end.form), path: start, wraps: false }];
  for (let next = open.pop(); next !== undefined; next = open.pop()) {
    frame.steps += 4;
    let newest: Term | null = null;
    for (const { atoms } of next.forms) {
      const atom = atoms.findLast((each) => canOpen(each, next.path) && inside(each));
      if (atom !== undefined && atom.id > (newest?.id ?? -1)) newest = atom;
    }
    if (newest === null) {
      if (done.push(next) > MOST_CASES) return null;
      continue;
    }
    for (const { form, path } of branchesOf(frame, newest, next.path)) {
      if (path === null) continue;
      const forms = next.forms.map((each) => substitute(each, (atom) => (atom === newest ? form : null)));
      open.push({ forms, path, wraps: next.wraps || mayHaveWrapped(newest, path) });
    }
  }
  return done;
}

export function mayHaveWrapped(term: Term, path: Path): boolean {
  return term.unwrapped !== null && withoutWrap(term, (atom) => valueOf(atom, path)) === null;
}

function canOpen({ definition, unwrapped }: Term, path: Path): boolean {
  if (definition.kind === 'merge' || unwrapped !== null) return true;
  if (definition.kind === 'head') return definition.summary !== null;
  if (definition.kind !== 'operation' || definition.operation.kind !== 'libm') return false;
  return (
    ['fabs', 'abs', 'fmin', 'fmax'].includes(definition.operation.function.base) &&
    definition.sources.every((source) => isFinite(valueOf(source, path)))
  );
}

function branchesOf({ builder: { settings } }: Frame, { definition, unwrapped }: Term, path: Path): Branch[] {
  if (unwrapped !== null) return [{ form: unwrapped, path }];
  if (definition.kind === 'head') return definition.summary === null ? [] : [{ form: definition.summary, path }];
  const [left, right] = definition.sources;
  if (definition.kind === 'merge') {
    return ([0, 1] as const).map((side) => ({
      form: definition.sources[side].form,
      path: assumeSide(definition.fork, side, path, settings),
    }));
  }
  if (definition.sources.length === 1) {
    return [
      { form: left.form, path: assumeWithin(left, makeValue(0, Infinity), path, settings) },
      { form: negateForm(left.form), path: assumeWithin(left, makeValue(-Infinity, 0), path, settings) },
    ];
  }
  const least =
    definition.kind === 'operation' &&
    definition.operation.kind === 'libm' &&
    definition.operation.function.base === 'fmin';
  return [true, false].map((holds) => ({
    form: (holds === least ? left : right).form,
    path: assumeComparison({ kind: 'comparison', operator: '<=', left, right, holds }, path, settings),
  }));
}
