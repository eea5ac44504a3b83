/**
 * The names in view. It notes what a declaration or a body reads from the file's scope and writes to it: while the
 * same tokens would read the same bindings, they need not be parsed again.
 */
import type { RecordDefinition, RecordTag } from '../types/types';
import type { Binding } from './symbols';

/** Holds what a name means at file scope, for one reading of a unit at a time. */
export class Slot {
  binding: Binding | undefined = undefined;
  /** The reading that bound it, and the footprint that last noted it. */
  reading = 0;
  footprint = 0;
}

/** Footprints refer to slots, so that checking one needs no look-up by name. Only the newest scope on it is valid. */
export class Slots {
  private readonly ofNames = new Map<string, Slot>();
  private readonly ofTags = new WeakMap<RecordTag, Slot>();
  private stamps = 0;

  newStamp(): number {
    return ++this.stamps;
  }

  ofName(name: string): Slot {
    let slot = this.ofNames.get(name);
    if (!slot) this.ofNames.set(name, (slot = new Slot()));
    return slot;
  }

  ofTag(tag: RecordTag): Slot {
    let slot = this.ofTags.get(tag);
    if (!slot) this.ofTags.set(tag, (slot = new Slot()));
    return slot;
  }
}

export interface Footprint {
  /** Those that were read come first, then those that were written. */
  readonly slots: readonly Slot[];
  readonly bindings: readonly (Binding | undefined)[];
  readonly readCount: number;
}

export class Scope {
  private readonly blocks: (Map<string, Binding> | null)[] = [];
  private readonly reading: number;
  private footprint: number;
  private newTags: Set<RecordTag> | null = null;
  private readSlots: Slot[] = [];
  private readBindings: (Binding | undefined)[] = [];
  private writtenSlots: Slot[] = [];

  /** `fallback` gives the names that need no declaration. */
  constructor(
    readonly slots: Slots,
    private readonly fallback: (name: string) => Binding | undefined,
  ) {
    this.reading = this.footprint = slots.newStamp();
  }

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
    return this.findInFile(name) ?? this.fallback(name);
  }

  findInnermost(name: string): Binding | undefined {
    return this.blocks.length === 0 ? this.findInFile(name) : this.blocks[this.blocks.length - 1]?.get(name);
  }

  findInFile(name: string): Binding | undefined {
    return this.read(this.slots.ofName(name));
  }

  /** Looks without leaving a trace in the footprint. */
  peek(slot: Slot): Binding | undefined {
    return slot.reading === this.reading ? slot.binding : undefined;
  }

  bind(name: string, binding: Binding): void {
    if (this.blocks.length === 0) this.write(this.slots.ofName(name), binding);
    else (this.blocks[this.blocks.length - 1] ??= new Map()).set(name, binding);
  }

  newTag(keyword: RecordTag['keyword'], name: string): RecordTag {
    const tag = { keyword, name, definition: null };
    (this.newTags ??= new Set()).add(tag);
    return tag;
  }

  define(tag: RecordTag, definition: RecordDefinition): void {
    if (this.newTags?.has(tag)) tag.definition = definition;
    else this.write(this.slots.ofTag(tag), definition);
  }

  readonly definitionOf = (tag: RecordTag): RecordDefinition | null => {
    const found = tag.definition ?? this.read(this.slots.ofTag(tag));
    return found?.kind === 'definition' ? found : null;
  };

  /** All that was read and written since the last call. */
  takeFootprint(): Footprint {
    const { readSlots, readBindings, writtenSlots } = this;
    this.footprint = this.slots.newStamp();
    this.newTags = null;
    this.readSlots = [];
    this.readBindings = [];
    this.writtenSlots = [];
    return {
      slots: readSlots.concat(writtenSlots),
      bindings: readBindings.concat(writtenSlots.map((slot) => slot.binding)),
      readCount: readSlots.length,
    };
  }

  /** Makes the same writes again, if all the reads would give the same. */
  replay({ slots, bindings, readCount }: Footprint): boolean {
    for (let index = 0; index < readCount; index++) if (this.peek(slots[index]) !== bindings[index]) return false;
    for (let index = readCount; index < slots.length; index++) {
      slots[index].binding = bindings[index];
      slots[index].reading = this.reading;
    }
    return true;
  }

  private read(slot: Slot): Binding | undefined {
    const binding = this.peek(slot);
    if (slot.footprint !== this.footprint) {
      slot.footprint = this.footprint;
      this.readSlots.push(slot);
      this.readBindings.push(binding);
    }
    return binding;
  }

  private write(slot: Slot, binding: Binding): void {
    slot.binding = binding;
    slot.reading = this.reading;
    slot.footprint = this.footprint;
    this.writtenSlots.push(slot);
  }
}
