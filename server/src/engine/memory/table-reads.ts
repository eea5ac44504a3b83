/** Two reads of an unchanged table at one index agree, so they get one term, and a test of the first holds of the second. */
import { sameType } from '../../terms/builder';
import { commonAncestor, type Path } from '../../terms/path';
import { sameValue, type Term } from '../../terms/term';
import type { Frame } from '../run/frame';
import type { Cell } from './objects';

export interface TableRead {
  readonly term: Term;
  /** The entries that it may be, from the offset `from` on. */
  readonly sources: readonly Term[];
  /** In bits: how far past the pointer it reads. */
  readonly at: number;
  readonly from: number;
  readonly stride: number;
  readonly path: Path;
}

const REMEMBERED_READS = 8;

/** An element of a large array is a new term at each read; what tells whether it has changed is the shared cell's term. */
function contentOf(entry: Term): Term {
  const { definition } = entry;
  return definition.kind === 'opaque' && definition.oneOf === true && definition.shared === true
    ? definition.sources[0]
    : entry;
}

/** `pointer` is the term of the address, or the shared cell where the address is a constant. */
export function recogniseRead(frame: Frame, pointer: Term | Cell, read: TableRead): Term {
  const reads = frame.tableReads.get(pointer) ?? [];
  const first = reads.find(({ term, sources, at, from, stride }) => {
    if (at !== read.at || stride !== read.stride || !sameType(term.type, read.term.type)) return false;
    const skipped =
      term.definition.kind === 'select' && read.term.definition.kind === 'select'
        ? (read.from - from) / stride
        : read.from === from
          ? 0
          : -1;
    return read.sources.every(
      (source, index) =>
        index + skipped in sources && sameValue(contentOf(source), contentOf(sources[index + skipped])),
    );
  });
  if (first === undefined) frame.tableReads.set(pointer, [read, ...reads].slice(0, REMEMBERED_READS));
  // A term's range holds only on the paths that continue the one where it was made.
  else if (first.sources.length === read.sources.length && commonAncestor(first.path, read.path) === first.path)
    return first.term;
  else if (read.term.isAtom) read.term.canonical = first.term.canonical;
  return read.term;
}

/** One store at a varying index: it replaces `before[k]` exactly when `pointer` is at `offsets[k]`. */
export interface TableStore {
  readonly pointer: Term;
  readonly offsets: readonly number[];
  readonly stored: Term;
  readonly before: readonly Term[];
  readonly after: readonly Term[];
}

/** The latest such store that is on top of any of these entries, where the strategy keeps its pointer. */
export function lastStoreIn(entries: readonly Term[]): TableStore | null {
  const landings = entries.flatMap((term) => {
    const { definition } = term;
    if (definition.kind !== 'merge' || definition.fork.landing === undefined) return [];
    const [old, stored] = definition.sources;
    return { ...definition.fork.landing, time: definition.fork.selector.id, term, old, stored };
  });
  if (landings.length === 0) return null;
  const { pointer, stored } = landings.reduce((latest, each) => (each.time > latest.time ? each : latest));
  const own = landings
    .filter((each) => each.pointer === pointer && each.stored === stored)
    .sort((a, b) => a.offset - b.offset);
  const offsets = own.map(({ offset }) => offset);
  return { pointer, stored, offsets, before: own.map(({ old }) => old), after: own.map(({ term }) => term) };
}

/** Whether a term reads the very place of the store, just before or just after it. */
export function readsWhere({ definition }: Term, store: TableStore, moment: 'before' | 'after'): boolean {
  return (
    definition.kind === 'select' &&
    sameValue(definition.offset, store.pointer) &&
    definition.sources.length === store.offsets.length &&
    definition.sources.every(
      (source, at) => source === store[moment][at] && store.offsets[at] === definition.first + at * definition.step,
    )
  );
}
