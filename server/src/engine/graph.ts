/** Strongly connected components (Tarjan, 1972), without recursion: a graph may be as deep as a program is long. */

/** Each component comes after those it leads to, and starts with the node by which the search entered it. */
export function components<Node>(roots: Iterable<Node>, successorsOf: (node: Node) => readonly Node[]): Node[][] {
  const found: Node[][] = [];
  /** A node's place on `open`; Infinity once its component is complete. */
  const places = new Map<Node, number>();
  const open: Node[] = [];
  const visits: { place: number; lowest: number; successors: readonly Node[]; next: number }[] = [];
  const enter = (node: Node): void => {
    const place = open.push(node) - 1;
    places.set(node, place);
    visits.push({ place, lowest: place, successors: successorsOf(node), next: 0 });
  };
  for (const root of roots) {
    if (!places.has(root)) enter(root);
    while (visits.length > 0) {
      const visit = visits[visits.length - 1];
      if (visit.next < visit.successors.length) {
        const successor = visit.successors[visit.next++];
        const place = places.get(successor);
        if (place === undefined) enter(successor);
        else visit.lowest = Math.min(visit.lowest, place);
        continue;
      }
      visits.pop();
      if (visit.lowest < visit.place) {
        const caller = visits[visits.length - 1];
        caller.lowest = Math.min(caller.lowest, visit.lowest);
        continue;
      }
      const component = open.splice(visit.place);
      for (const node of component) places.set(node, Infinity);
      found.push(component);
    }
  }
  return found;
}
