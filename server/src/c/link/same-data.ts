/** Whether two pieces of the IR, which is plain data with no cycles, are equal. */
export function sameData(left: unknown, right: unknown, equalPairs = new Map<object, object>()): boolean {
  if (Object.is(left, right)) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || left === null || right === null) return false;
  if (Array.isArray(left)) {
    if (!Array.isArray(right) || left.length !== right.length) return false;
    return left.every((item, index) => sameData(item, right[index], equalPairs));
  }
  // Layouts share their parts, which must not be compared once for each path to them.
  if (equalPairs.get(left) === right) return true;
  const [ours, theirs] = [left as Record<string, unknown>, right as Record<string, unknown>];
  const keys = Object.keys(ours);
  const same =
    keys.length === Object.keys(theirs).length && keys.every((key) => sameData(ours[key], theirs[key], equalPairs));
  if (same && 'fields' in left) equalPairs.set(left, right);
  return same;
}
