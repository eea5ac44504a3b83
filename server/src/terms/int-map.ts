/**
 * Persistent maps on small non-negative integers: big-endian Patricia trees (Okasaki and Gill, 1998).
 * A map shares structure with the one it was made from, so comparing two costs what changed.
 */

class Node<T> {
  /** A leaf has `bit` 0 and its key in `prefix`. */
  constructor(
    readonly prefix: number,
    readonly bit: number,
    readonly left: IntMap<T>,
    readonly right: IntMap<T>,
    readonly item: T | undefined,
  ) {}
}

export type IntMap<T> = Node<T> | null;

const prefixOf = (key: number, bit: number): number => key & -(bit << 1);

function link<T>(a: Node<T>, b: Node<T>): Node<T> {
  const bit = 1 << (31 - Math.clz32(a.prefix ^ b.prefix));
  const prefix = prefixOf(a.prefix, bit);
  return a.prefix & bit ? new Node(prefix, bit, b, a, undefined) : new Node(prefix, bit, a, b, undefined);
}

function rebuild<T>(node: Node<T>, left: IntMap<T>, right: IntMap<T>): IntMap<T> {
  if (left === node.left && right === node.right) return node;
  if (left === null || right === null) return left ?? right;
  return new Node(node.prefix, node.bit, left, right, undefined);
}

export function lookup<T>(map: IntMap<T>, key: number): T | undefined {
  let node = map;
  while (node !== null && node.bit !== 0) node = key & node.bit ? node.right : node.left;
  return node !== null && node.prefix === key ? node.item : undefined;
}

export function insert<T>(map: IntMap<T>, key: number, item: T): IntMap<T> {
  if (map === null || (map.bit === 0 && map.prefix === key)) {
    return map?.item === item ? map : new Node(key, 0, null, null, item);
  }
  if (map.bit === 0 || prefixOf(key, map.bit) !== map.prefix) return link(new Node(key, 0, null, null, item), map);
  return key & map.bit
    ? rebuild(map, map.left, insert(map.right, key, item))
    : rebuild(map, insert(map.left, key, item), map.right);
}

export function remove<T>(map: IntMap<T>, key: number): IntMap<T> {
  if (map === null) return null;
  if (map.bit === 0) return map.prefix === key ? null : map;
  return key & map.bit
    ? rebuild(map, map.left, remove(map.right, key))
    : rebuild(map, remove(map.left, key), map.right);
}

/** Replaces each item, in order of keys; `undefined` removes it. */
export function transform<T>(map: IntMap<T>, change: (key: number, item: T) => T | undefined): IntMap<T> {
  if (map === null) return null;
  if (map.bit !== 0) return rebuild(map, transform(map.left, change), transform(map.right, change));
  const item = change(map.prefix, map.item as T);
  if (item === map.item) return map;
  return item === undefined ? null : new Node(map.prefix, 0, null, null, item);
}

export function forEach<T>(map: IntMap<T>, visit: (key: number, item: T) => void): void {
  if (map === null) return;
  if (map.bit === 0) visit(map.prefix, map.item as T);
  forEach(map.left, visit);
  forEach(map.right, visit);
}

/** Visits, in order, each key at which the maps differ. */
export function forEachDifference<T>(
  a: IntMap<T>,
  b: IntMap<T>,
  visit: (key: number, inA: T | undefined, inB: T | undefined) => void,
): void {
  if (a === b) return;
  if (a === null || b === null) {
    forEach(a, (key, item) => {
      visit(key, item, undefined);
    });
    forEach(b, (key, item) => {
      visit(key, undefined, item);
    });
  } else if (a.bit === b.bit && a.prefix === b.prefix) {
    if (a.item !== b.item) visit(a.prefix, a.item, b.item);
    forEachDifference(a.left, b.left, visit);
    forEachDifference(a.right, b.right, visit);
  } else if (a.bit > b.bit && prefixOf(b.prefix, a.bit) === a.prefix) {
    forEachDifference(a.left, b.prefix & a.bit ? null : b, visit);
    forEachDifference(a.right, b.prefix & a.bit ? b : null, visit);
  } else if (b.bit > a.bit && prefixOf(a.prefix, b.bit) === b.prefix) {
    forEachDifference(a.prefix & b.bit ? null : a, b.left, visit);
    forEachDifference(a.prefix & b.bit ? a : null, b.right, visit);
  } else {
    const aFirst = a.prefix < b.prefix;
    forEachDifference(aFirst ? a : null, aFirst ? null : b, visit);
    forEachDifference(aFirst ? null : a, aFirst ? b : null, visit);
  }
}
