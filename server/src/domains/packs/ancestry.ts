/** Which terms have to do with each other. */
import { isConstant } from '../../numeric/value';
import type { Term } from '../../terms/term';
import { conditionsOfSide, termsOf } from '../slice/selection';

/** What is further behind a term than this has seldom a simple relation to it. */
const MOST_VISITED = 120;

/** The varying terms behind these, themselves included, nearest first. Those before `firstId` are not looked into. */
export function ancestorsOf(terms: readonly Term[], firstId = 0): Term[] {
  const found = new Set(terms);
  for (const { id, definition, value } of found) {
    if (found.size > MOST_VISITED + terms.length) break;
    if (id < firstId || definition.kind === 'head' || isConstant(value)) continue;
    if (definition.kind === 'select') found.add(definition.offset);
    for (const source of definition.sources) if (!isConstant(source.value)) found.add(source);
    if (definition.kind !== 'merge') continue;
    const { fork } = definition;
    for (const side of [fork.left, fork.right]) {
      for (const term of conditionsOfSide(fork, side).flatMap(termsOf)) found.add(term);
    }
  }
  return [...found].filter(({ value }) => !isConstant(value));
}

/** Those of `others` that share a source with `term`, or with something tested against it; the nearest first. */
export function relativesOf(term: Term, others: readonly Term[], tested: readonly (readonly Term[])[]): Term[] {
  const own = ancestorsOf([term]);
  const groups = tested.map((group) => ancestorsOf(group)).filter((group) => group.some((each) => own.includes(each)));
  const near = [...own, ...groups.flat()];
  return [...new Set(others)]
    .filter((other) => other !== term && other.type.kind !== 'pointer')
    .flatMap((other) => {
      const behind = ancestorsOf([other]);
      const common = near.findIndex((each) => behind.includes(each));
      return common < 0 ? [] : [{ other, distance: common + behind.indexOf(near[common]) }];
    })
    .sort((a, b) => a.distance - b.distance)
    .map(({ other }) => other);
}
