/** A path that reaches the false side of an assertion. */
import type { SiteId } from '../../ir/source';
import { isConstant } from '../../numeric/value';
import type { Path } from '../../terms/path';
import { resolve, valueOf } from '../../terms/ranges';
import { operationOf, type Term } from '../../terms/term';
import type { Frame } from '../run/frame';
import { doubt, isUnbounded } from './doubt';
import { ENTERED } from './log';

/** `condition` is what was tested on the way from `before` to `failure`, where that is known. */
export function doubtAssertion(
  frame: Frame,
  block: number,
  site: SiteId,
  failure: Path,
  before: Path,
  condition: Term | null,
): void {
  frame.log.visitsOf(frame.activation.routine)[block] |= ENTERED;
  const tested = condition === null ? null : resolve(condition, before);
  const compared = tested !== null && operationOf(tested)?.kind === 'compare' ? tested.definition.sources : null;
  const varying = compared?.filter((term) => !isConstant(term.value)) ?? [];
  const terms = varying.length > 0 ? varying : tested === null ? comparedOn(failure) : [tested];
  const shown = varying.length === 1 && varying[0].type.kind !== 'pointer' ? varying[0] : null;
  doubt(
    frame,
    site,
    {
      terms,
      certain: true,
      evident:
        shown !== null &&
        shown.isAtom &&
        shown.definition.sources.length === 0 &&
        isUnbounded(shown, before) &&
        before.lastRelational === null,
      judge: (refiner) =>
        refiner?.refutes(failure, before)
          ? null
          : { kind: 'assertion', type: shown?.type ?? null, found: shown && valueOf(shown, before), limit: null },
    },
    block,
  );
}

function comparedOn({ condition }: Path): Term[] {
  return condition?.kind === 'comparison'
    ? [condition.left, condition.right]
    : condition?.kind === 'within'
      ? [condition.term]
      : [];
}
