/** Initialisers (C11 6.7.9), flattened to values at offsets. */
import { Fault, type Range } from '../fault';

import { findMember } from '../meaning/access';

import { converted, integer } from '../meaning/conversions';
import { heldOnce } from '../meaning/operators';
import type { Initial, InitialValue, Node } from '../meaning/tree';
import { type CArray, type CRecord, type CType, isAggregate, type Member } from '../types/types';
import { checkExtent } from './declarators';
import { assignmentExpression, integerConstant } from './expressions';
import { readText } from './literals';
import type { Parser } from './parser';

/** A position within an array or a record. The levels of a braced list lead from its object to the next part to set. */
interface Level {
  readonly type: CArray | CRecord;
  readonly members: readonly Member[];
  readonly offset: number;
  index: number;
  /** The last index of a range designator; otherwise below `index`. */
  through: number;
}

interface Slot {
  readonly type: CType;
  readonly offset: number;
}

class InitialiserReader {
  private readonly values = new Map<number, InitialValue>();
  /** No value lies beyond this offset, so most stores need not look for one to replace. */
  private reached = 0;

  /** The member that was last set in each union, by the union's depth and offset. */
  private readonly chosen = new Map<string, number>();
  readonly preludes: Node[] = [];
  /** The elements of the outermost array. */
  length = 0;

  constructor(private readonly parser: Parser) {}

  get list(): InitialValue[] {
    return [...this.values.values()];
  }

  /** initialiser: assignment-expression | `{` [ item { `,` item } [ `,` ] ] `}` */
  whole(slot: Slot, outermost: boolean): void {
    const { parser } = this;
    if (this.text(slot, outermost)) return;
    if (!parser.is('{')) {
      this.store(slot, assignmentExpression(parser));
    } else if (slot.type.kind === 'unknown') {
      parser.skipBrackets();
    } else {
      parser.descend();
      parser.take();
      this.clear(slot);
      if (slot.type.kind !== 'array' && slot.type.kind !== 'record') {
        if (!parser.is('}')) this.whole(slot, false);
        parser.accept(',');
      } else if (this.text(slot, outermost)) {
        parser.accept(',');
      } else {
        this.items(this.enter(slot), outermost);
      }
      parser.expect('}');
      parser.ascend();
    }
  }

  private items(top: Level, outermost: boolean): void {
    const { parser } = this;
    const levels = [top];
    while (!parser.is('}')) {
      if (!this.designators(levels)) {
        while (levels.length > 1 && this.isFull(levels[levels.length - 1])) {
          levels.pop();
          this.advance(levels[levels.length - 1]);
        }
      }
      if (this.isFull(top)) this.skipExcess();
      else this.item(levels);
      if (outermost) this.length = Math.max(this.length, top.index + (levels.length > 1 ? 1 : 0));
      if (!parser.accept(',')) break;
    }
  }

  /** Like GCC, drops a value for which there is no room. */
  private skipExcess(): void {
    if (this.parser.is('{')) this.parser.skipBrackets();
    else assignmentExpression(this.parser);
  }

  /** Sets the part that `levels` lead to, going down to its first scalar where braces are left out. */
  private item(levels: Level[]): void {
    const { parser } = this;
    let value: Node | null = null;
    for (;;) {
      const level = levels[levels.length - 1];
      if (this.isFull(level)) {
        if (!value) this.skipExcess();
        return;
      }
      const slot = this.slotOf(level, levels.length);
      if (!value && parser.is('{')) {
        this.whole(slot, false);
        break;
      }
      if (!value && this.text(slot, false)) break;
      const { type } = slot;
      const aggregate = isAggregate(type);
      if (!aggregate || !this.isLoneText()) value ??= assignmentExpression(parser);
      const isWhole = type.kind === 'record' && value?.type.kind === 'record' && value.type.tag === type.tag;
      if (value && (!aggregate || isWhole)) {
        this.store(slot, value);
        break;
      }
      levels.push(this.enter(slot));
    }
    for (let depth = levels.length; depth > 0; depth--) this.repeat(levels[depth - 1], depth === levels.length);
    this.advance(levels[levels.length - 1]);
  }

  /** designators: { `.` name | `[` constant [ `...` constant ] `]` } `=` | name `:` */
  private designators(levels: Level[]): boolean {
    const { parser } = this;
    const oldStyle = parser.token.kind === 'identifier' && parser.peek().text === ':';
    if (!oldStyle && !parser.is('.') && !parser.is('[')) return false;
    levels.length = 1;
    for (;;) {
      const first = parser.index;
      const level = levels[levels.length - 1];
      if (parser.accept('[')) {
        this.designateElement(level, first);
      } else {
        parser.accept('.');
        this.designateMember(levels, parser.identifier(), parser.since(first));
      }
      if (oldStyle || (!parser.is('.') && !parser.is('['))) break;
      const slot = this.slotOf(levels[levels.length - 1], levels.length);
      if (slot.type.kind !== 'unknown') levels.push(this.enter(slot));
      else while (!parser.is('=') && !parser.atEnd) parser.take();
      if (parser.is('=')) break;
    }
    parser.accept(oldStyle ? ':' : '=');
    return true;
  }

  private designateElement(level: Level, first: number): void {
    const { parser } = this;
    level.index = Number(integerConstant(parser));
    level.through = parser.accept('...') ? Number(integerConstant(parser)) : level.index;
    parser.expect(']');
    const { type, index, through } = level;
    if (type.kind !== 'array' || index < 0 || through < index || through >= (type.length ?? Infinity)) {
      throw new Fault(parser.since(first), 'This designates no element of the object.');
    }
    checkExtent(through * parser.types.bitsOf(type.element), 0, parser.since(first));
  }

  private designateMember(levels: Level[], name: string, at: Range): void {
    const { types } = this.parser;
    for (;;) {
      const level = levels[levels.length - 1];
      if (level.type.kind !== 'record') throw new Fault(at, 'An array has no members.');
      level.index = findMember(types, level.type, name, at).index;
      if (level.members[level.index].name === name) return;
      levels.push(this.enter(this.slotOf(level, levels.length)));
    }
  }

  private enter({ type, offset }: Slot): Level {
    if (type.kind === 'array') return { type, members: [], offset, index: 0, through: -1 };
    const members = type.kind === 'record' && this.parser.types.definitionOf(type.tag)?.members;
    if (!members) throw new Fault(this.parser.here, 'The object has no parts that are known here.');
    // As in GCC, a record that was given whole is dropped when a part of it is set.
    const earlier = this.values.get(offset)?.value.type;
    if (earlier?.kind === 'record' && earlier.tag === type.tag) this.values.delete(offset);
    return { type, members, offset, index: 0, through: -1 };
  }

  private isFull({ type, members, index }: Level): boolean {
    return index >= (type.kind === 'array' ? (type.length ?? Infinity) : members.length);
  }

  private advance(level: Level): void {
    const isUnion = level.type.kind === 'record' && level.type.tag.keyword === 'union';
    level.index = isUnion ? level.members.length : level.index + 1;
  }

  private slotOf(level: Level, depth: number): Slot {
    const { type, offset, index } = level;
    if (type.kind === 'array') {
      return { type: type.element, offset: offset + index * this.parser.types.bitsOf(type.element) };
    }
    if (type.tag.keyword === 'union') {
      const key = `${depth} ${offset}`;
      if ((this.chosen.get(key) ?? index) !== index) this.clear(level);
      this.chosen.set(key, index);
    }
    return { type: level.members[index].type, offset: offset + level.members[index].offset };
  }

  private isLoneText(): boolean {
    let ahead = 0;
    while (this.parser.peek(ahead).kind === 'string') ahead++;
    return ahead > 0 && /^[,;}]$/.test(this.parser.peek(ahead).text);
  }

  /** Reads a string, if one is there and the slot is an array of characters. */
  private text(slot: Slot, outermost: boolean): boolean {
    const { parser } = this;
    const { type, offset } = slot;
    if (type.kind !== 'array' || (type.element.kind !== 'int' && type.element.kind !== 'unknown')) return false;
    const parenthesised = parser.is('(') && parser.peek().kind === 'string' && parser.peek(2).text === ')';
    if (!parenthesised && !this.isLoneText()) return false;
    if (parenthesised) parser.take();
    const text = readText(parser);
    if (parenthesised) parser.take();
    const bits = parser.types.bitsOf(type.element);
    this.clear(slot);
    text.units.slice(0, type.length ?? Infinity).forEach((unit, index) => {
      this.store({ type: type.element, offset: offset + index * bits }, integer(BigInt(unit), text.type, text.at));
    });
    if (outermost) this.length = text.units.length + 1;
    return true;
  }

  private store(slot: Slot, node: Node): void {
    const { types } = this.parser;
    if (slot.type.kind === 'array') throw new Fault(node.at, "An array's initialiser needs braces.");
    if (slot.type.kind === 'record') this.clear(slot);
    this.parser.countValues(1);
    this.put({ offset: slot.offset, value: converted(types, node, slot.type) });
  }

  private put(entry: InitialValue): void {
    this.values.set(entry.offset, entry);
    this.reached = Math.max(this.reached, entry.offset + 1);
  }

  private within({ type, offset }: Slot): InitialValue[] {
    const { parser, values } = this;
    const end = Math.min(offset + parser.types.bitsOf(type), this.reached);
    if (end <= offset) return [];
    parser.steps += Math.min(end - offset, values.size);
    if (parser.isExhausted) throw parser.exhaustion();
    if (end - offset > values.size) return this.list.filter((entry) => entry.offset >= offset && entry.offset < end);
    return Array.from({ length: end - offset }, (_, bit) => values.get(offset + bit)).filter(
      (entry) => entry !== undefined,
    );
  }

  private clear(slot: Slot): void {
    for (const { offset } of this.within(slot)) this.values.delete(offset);
  }

  /** Copies the element just set to the rest of its range. */
  private repeat(level: Level, isInnermost: boolean): void {
    if (level.through <= level.index) return;
    const { parser } = this;
    const slot = this.slotOf(level, 0);
    const stride = parser.types.bitsOf(slot.type);
    const count = level.through - level.index;
    const entries = this.within(slot);
    parser.countValues(count * entries.length);
    if (isInnermost)
      this.clear({ type: { kind: 'array', element: slot.type, length: count }, offset: slot.offset + stride });
    for (const { offset, value } of entries) {
      const [once, again] = parser.enclosing ? heldOnce(parser.types, value) : [value, value];
      if (once !== value) this.preludes.push(once);
      for (let step = 0; step <= count; step++) this.put({ offset: offset + step * stride, value: again });
    }
    level.index = level.through;
  }
}

/** The type is that of the object, with the length that the initialiser gives an array that has none. */
export function initialiser(parser: Parser, type: CType): { type: CType; initial: Initial } {
  if (type.kind !== 'array' && !parser.is('{')) {
    const value = converted(parser.types, assignmentExpression(parser), type);
    return { type, initial: { values: [{ offset: 0, value }], zeroes: false } };
  }
  const reader = new InitialiserReader(parser);
  reader.whole({ type, offset: 0 }, true);
  const completed = type.kind === 'array' && type.length === null ? { ...type, length: reader.length } : type;
  return { type: completed, initial: { values: reader.list, zeroes: true, preludes: reader.preludes } };
}
