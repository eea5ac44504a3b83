/**
 * A filter whose coefficients start-up chooses among a few sets. Their ranges together admit filters that are in no
 * set, and often unstable, so the loop is solved once for each choice.
 */
import { ancestorsOf } from '../../domains/packs/ancestry';
import { isConstant } from '../../numeric/value';
import { assumeSide, assumeWithin } from '../../terms/assume';
import { pathsByValue } from '../../terms/enumerate';
import { isNarrow } from '../../terms/linearise';
import type { Path } from '../../terms/path';
import { resolve, valueOf } from '../../terms/ranges';
import { operandsOf, operationOf, type Term } from '../../terms/term';
import type { Frame } from '../run/frame';
import type { Turn } from './turn';

const MOST_TUNINGS = 8;
/** Enough for the formulas of a cascade's coefficients. */
const MOST_RECOMPUTED = 400;

/** Paths that together hold every run that enters the loop; null where there is no such choice, or too wide a one. */
export function tuningsOf({ frame, components, entry }: Turn): Path[] | null {
  const gains = components
    .filter(({ heads }) => heads.length > 1)
    .flatMap(({ terms }) => terms.flatMap((term) => operandsOf(term, '*') ?? []))
    .filter((factor) => !factor.carried && !isNarrow(factor.value));
  if (gains.length === 0) return null;
  // What the state holds on entry, every run has computed.
  const held = new Set(frame.cells.known.flatMap((cell) => frame.cells.peek(entry, cell) ?? []));
  const settings = ancestorsOf(gains).filter((term) => held.has(term));
  if (settings.length === 0) return null;
  // The gains on the input follow from the same choice.
  const others = [...held].filter((term) => operationOf(term) !== null || term.definition.kind === 'select');

  const done: Path[] = [];
  const open = [entry.path];
  for (let path = open.pop(); path !== undefined; path = open.pop()) {
    const terms = computationOf(settings, path);
    const narrowed = recomputed(frame, terms, path);
    if (narrowed === null) continue;
    const parts = terms.reduce<Path[] | null>((found, term) => found ?? choiceIn(frame, term, narrowed), null);
    if (parts === null) done.push(narrowed);
    else open.push(...parts);
    if (done.length + open.length > MOST_TUNINGS) return null;
  }
  if (done.length < 2) return null;
  return done.flatMap((path) => recomputed(frame, computationOf(others, path), path) ?? []);
}

/** The terms that every run on the path has computed on its way to these, each after its sources. */
function computationOf(results: readonly Term[], path: Path): Term[] {
  const found = new Set(results.filter(({ value }) => !isConstant(value)).slice(0, MOST_RECOMPUTED));
  for (const term of found) {
    if (found.size > MOST_RECOMPUTED) break;
    const { definition } = term;
    if (definition.kind === 'merge') found.add(resolve(term, path));
    if (definition.kind === 'select') found.add(definition.offset);
    if (definition.kind === 'operation') for (const source of definition.sources) found.add(source);
  }
  return [...found].filter(({ value }) => !isConstant(value)).sort((a, b) => a.id - b.id);
}

/** Passes what the path says of early terms on to the later ones. Null if no run takes it. */
function recomputed(frame: Frame, terms: readonly Term[], start: Path): Path | null {
  const { builder } = frame;
  let path: Path | null = start;
  frame.steps += terms.length;
  for (const term of terms) {
    const now = equivalentOn(frame, term, path);
    path = assumeWithin(term, valueOf(now, path), path, builder.settings);
    if (path === null) break;
  }
  return path;
}

function equivalentOn({ builder }: Frame, term: Term, path: Path): Term {
  const { definition, type } = term;
  if (definition.kind === 'operation') return builder.apply(definition.operation, type, definition.sources, path).term;
  if (definition.kind !== 'select') return term;
  const { lo, hi } = valueOf(definition.offset, path);
  const index = (lo - definition.first) / definition.step;
  return lo === hi && index in definition.sources ? definition.sources[index] : term;
}

function choiceIn({ builder: { settings } }: Frame, term: Term, path: Path): Path[] | null {
  const { definition } = term;
  if (isConstant(valueOf(term, path))) return null;
  const byValue = pathsByValue(term, path, settings, MOST_TUNINGS);
  if (byValue !== null || definition.kind !== 'merge' || resolve(term, path) !== term) return byValue;
  return ([0, 1] as const).flatMap((side) => assumeSide(definition.fork, side, path, settings) ?? []);
}
