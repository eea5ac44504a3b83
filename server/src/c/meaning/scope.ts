/**
 * The names in view. It notes what a declaration or a body reads from the file's scope and writes to it: while the
 * same tokens would read the same bindings, they need not be parsed again.
 */
import type { RecordDefinition, RecordTag } from '../types/types';
import type { Binding } from './symbols';

type Key = string | RecordTag;

export interface Footprint {
  readonly readKeys: readonly Key[];
  readonly readValues: readonly (Binding | undefined)[];
  readonly writtenKeys: readonly Key[];
  readonly writtenValues: readonly Binding[];
}

const NONE: readonly never[] = [];

/** A copy has no spare capacity, which matters for tens of thousands of short lists. */
function drained<Item>(items: Item[]): readonly Item[] {
  return items.length === 0 ? NONE : items.splice(0);
}

export class Scope {
  private readonly file = new Map<Key, Binding>();
  private readonly blocks: (Map<string, Binding> | null)[] = [];
  /** The keys and new tags of the footprint being taken. */
  private touched = new Set<Key>();
  private newTags: Set<RecordTag> | null = null;
  private readonly readKeys: Key[] = [];
  private readonly readValues: (Binding | undefined)[] = [];
  private readonly writtenKeys: Key[] = [];
  private readonly writtenValues: Binding[] = [];

  /** 0 at file scope. */
  get depth(): number {
    return this.blocks.length;
  }

  enter(): void {
    this.blocks.push(null);
  }

  leaveTo(depth: number): void {
    while (this.blocks.length > depth) this.blocks.pop();
  }

  find(name: string): Binding | undefined {
    for (let depth = this.blocks.length - 1; depth >= 0; depth--) {
      const found = this.blocks[depth]?.get(name);
      if (found) return found;
    }
    return this.findInFile(name);
  }

  findInnermost(name: string): Binding | undefined {
    return this.blocks.length === 0 ? this.findInFile(name) : this.blocks[this.blocks.length - 1]?.get(name);
  }

  findInFile(key: Key): Binding | undefined {
    const found = this.file.get(key);
    if (!this.touched.has(key)) {
      this.touched.add(key);
      this.readKeys.push(key);
      this.readValues.push(found);
    }
    return found;
  }

  /** Looks without leaving a trace in the footprint. */
  peek(name: string): Binding | undefined {
    return this.file.get(name);
  }

  /** The functions and objects at file scope. */
  objectNames(): string[] {
    return [...this.file.values()].flatMap((each) =>
      each.kind === 'object' || each.kind === 'function' ? each.name : [],
    );
  }

  bind(name: string, binding: Binding): void {
    if (this.blocks.length === 0) this.write(name, binding);
    else (this.blocks[this.blocks.length - 1] ??= new Map()).set(name, binding);
  }

  newTag(keyword: RecordTag['keyword'], name: string): RecordTag {
    const tag = { keyword, name, definition: null };
    (this.newTags ??= new Set()).add(tag);
    return tag;
  }

  define(tag: RecordTag, definition: RecordDefinition): void {
    if (this.newTags?.has(tag)) tag.definition = definition;
    else this.write(tag, definition);
  }

  readonly definitionOf = (tag: RecordTag): RecordDefinition | null => {
    const found = tag.definition ?? this.findInFile(tag);
    return found?.kind === 'definition' ? found : null;
  };

  /** All that was read and written since the last call. */
  takeFootprint(): Footprint {
    this.touched = new Set();
    this.newTags = null;
    return {
      readKeys: drained(this.readKeys),
      readValues: drained(this.readValues),
      writtenKeys: drained(this.writtenKeys),
      writtenValues: drained(this.writtenValues),
    };
  }

  /** Makes the same writes again, if all the reads would give the same. */
  replay({ readKeys, readValues, writtenKeys, writtenValues }: Footprint): boolean {
    const { file } = this;
    for (let index = 0; index < readKeys.length; index++) {
      if (file.get(readKeys[index]) !== readValues[index]) return false;
    }
    for (let index = 0; index < writtenKeys.length; index++) file.set(writtenKeys[index], writtenValues[index]);
    return true;
  }

  private write(key: Key, binding: Binding): void {
    this.touched.add(key);
    this.file.set(key, binding);
    this.writtenKeys.push(key);
    this.writtenValues.push(binding);
  }
}
