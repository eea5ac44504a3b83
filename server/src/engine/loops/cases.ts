/** Splits what a turn does to some cells into cases, each of which is affine in them. */
import { conditionsOfSide, termsOf } from '../../domains/slice/selection';
import type { Interval } from '../../numeric/interval';
import { constantForm, negateForm, substitute } from '../../numeric/linear-form';
import { makeValue } from '../../numeric/value';
import { assumeComparison, assumeSide, assumeTruth, assumeWithin } from '../../terms/assume';
import type { Path } from '../../terms/path';
import { isFinite, valueOf, withoutWrap } from '../../terms/ranges';
import { operationOf, type Form, type Term } from '../../terms/term';
import type { Frame } from '../run/frame';

export interface Case {
  /** One for each end. */
  readonly forms: readonly Form[];
  readonly path: Path;
  /** An integer may have wrapped on the way, so the forms hold only modulo its size. */
  readonly wraps: boolean;
  /** With one end: a turn that lowers it leaves it at or above `lo`, and one that raises it, at or below `hi`. */
  readonly reach?: Interval;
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

export function isIdentity({ atoms, coefficients, lo, hi }: Form, term: Term): boolean {
  return (
    atoms.length === 1 && atoms[0] === term && coefficients[0] === 1 && coefficients[1] === 1 && lo === 0 && hi === 0
  );
}

export function mayHaveWrapped(term: Term, path: Path): boolean {
  return term.unwrapped !== null && withoutWrap(term, (atom) => valueOf(atom, path)) === null;
}

/** A step that is not computed from `state` but chosen by a test of it, as in `x += x < target ? 1 : -1`. */
export function isSteeredBy({ definition }: Term, state: Term): boolean {
  if (definition.kind !== 'merge') return false;
  const { fork } = definition;
  return [fork.left, fork.right].some((side) =>
    conditionsOfSide(fork, side)
      .flatMap(termsOf)
      .some(({ form }) => form.atoms.includes(state)),
  );
}

function canOpen({ definition, unwrapped }: Term, path: Path): boolean {
  if (definition.kind === 'merge' || unwrapped !== null) return true;
  if (definition.kind === 'head') return definition.summary !== null;
  if (definition.kind !== 'operation') return false;
  const { operation, sources } = definition;
  if (operation.kind !== 'libm') return operation.kind === 'compare';
  const { base } = operation.function;
  return (
    (base === 'copysign' ? valueOf(sources[0], path).lo >= 0 : ['fabs', 'abs', 'fmin', 'fmax'].includes(base)) &&
    sources.every((source) => isFinite(valueOf(source, path)))
  );
}

function branchesOf({ builder }: Frame, term: Term, path: Path): Branch[] {
  const { settings } = builder;
  const { definition, unwrapped } = term;
  if (unwrapped !== null) return [{ form: unwrapped, path }];
  if (definition.kind === 'head') return definition.summary === null ? [] : [{ form: definition.summary, path }];
  const [left, right] = definition.sources;
  if (definition.kind === 'merge') {
    return ([0, 1] as const).map((side) => ({
      form: definition.sources[side].form,
      path: assumeSide(definition.fork, side, path, settings),
    }));
  }
  const operation = operationOf(term);
  if (operation?.kind !== 'libm')
    return [0, 1].map((bit) => ({ form: constantForm(bit, bit), path: assumeTruth(term, bit === 1, path, settings) }));
  const { base } = operation.function;
  if (base === 'copysign') {
    const zero = builder.opaque(right.type, makeValue(0, 0));
    return (['>=', '<='] as const).map((operator) => ({
      form: operator === '>=' ? left.form : negateForm(left.form),
      path: assumeComparison({ kind: 'comparison', operator, left: right, right: zero, holds: true }, path, settings),
    }));
  }
  if (definition.sources.length === 1) {
    return [
      { form: left.form, path: assumeWithin(left, makeValue(0, Infinity), path, settings) },
      { form: negateForm(left.form), path: assumeWithin(left, makeValue(-Infinity, 0), path, settings) },
    ];
  }
  const least = base === 'fmin';
  return [true, false].map((holds) => ({
    form: (holds === least ? left : right).form,
    path: assumeComparison({ kind: 'comparison', operator: '<=', left, right, holds }, path, settings),
  }));
}
