/** Lays out structs and unions as GCC does. */
import type { TypeSystem } from './type-system';
import { type CInteger, type CType, type Member, qualified, type RecordDefinition, type RecordTag } from './types';

export interface MemberDeclaration {
  readonly name: string;
  readonly type: CType;
  /** Null unless it is a bit-field. */
  readonly width: number | null;
  readonly packed: boolean;
  /** From `_Alignas` or an attribute; 0 if there is none. */
  readonly alignBits: number;
}

export interface Packing {
  readonly packed: boolean;
  readonly alignBits: number;
  /** From `#pragma pack`; 0 if there is none. */
  readonly packBits: number;
}

function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

function bitField(declared: CInteger, bits: number): CInteger {
  const { signed, name } = declared.ir;
  return { ...declared, declared, ir: { kind: 'int', bits, signed, name: `${name} : ${bits}` } };
}

function membersByName(types: TypeSystem, members: readonly Member[]): Map<string, Member> {
  const byName = new Map<string, Member>();
  for (const member of members) {
    const { name, type, offset, index } = member;
    if (name !== '') byName.set(name, member);
    if (name !== '' || type.kind !== 'record') continue;
    for (const inner of types.definitionOf(type.tag)?.byName.values() ?? []) {
      byName.set(inner.name, {
        name: inner.name,
        type: qualified(inner.type, type),
        offset: offset + inner.offset,
        index,
      });
    }
  }
  return byName;
}

export function defineRecord(
  types: TypeSystem,
  keyword: RecordTag['keyword'],
  declarations: readonly MemberDeclaration[],
  packing: Packing,
): RecordDefinition {
  const { name: target } = types.target;
  const members: Member[] = [];
  let [end, alignBits, depth] = [0, Math.max(8, packing.alignBits), 0];
  for (const { name, type, width, ...own } of declarations) {
    const packed = packing.packed || own.packed;
    const natural = types.alignBitsOf(type);
    const align = Math.min(Math.max(packed ? 8 : natural, own.alignBits), packing.packBits || Infinity);
    let offset = keyword === 'union' ? 0 : end;
    if (width === null || type.kind !== 'int') {
      offset = roundUp(offset, align);
      members.push({ name, type, offset, index: members.length });
    } else {
      // A bit-field may not span more units than its type does, unless it is packed. AVR always packs them.
      const tight = packed || packing.packBits > 0 || target === 'avr';
      if (own.alignBits > 0) offset = roundUp(offset, Math.min(own.alignBits, align));
      if (width === 0 || (!tight && (offset % natural) + width > type.ir.bits)) offset = roundUp(offset, natural);
      if (name !== '') members.push({ name, type: bitField(type, width), offset, index: members.length });
    }
    // For a bit-field, `#pragma pack` wins over `packed`.
    const demanded =
      width !== null && packing.packBits > 0 ? Math.max(align, Math.min(natural, packing.packBits)) : align;
    if (width === null || name !== '' || target === 'arm32') alignBits = Math.max(alignBits, demanded);
    end = Math.max(end, offset + (width ?? types.bitsOf(type)));
    depth = Math.max(depth, types.depthOf(type) + 1);
  }
  const fields = members.map(({ name, offset, type }) => ({ name, offset, layout: types.layoutOf(type) }));
  const layout = { kind: 'record', bits: roundUp(end, alignBits), fields } as const;
  const holdsVolatile = members.some(({ type }) => types.holdsVolatile(type));
  return {
    kind: 'definition',
    members,
    byName: membersByName(types, members),
    alignBits,
    depth,
    holdsVolatile,
    layout,
  };
}
