/** The range that each assignment stores, shown after its target. */
import type { Expression, Statement } from '../../ir/code';
import type { FunctionDefinition } from '../../ir/program';
import { NO_SITE } from '../../ir/source';
import type { InlayHint, Range } from '../report';
import type { Run } from '../run';
import { rangeText } from '../wording/numbers';
import { factsOver } from './facts';
import type { FunctionIndex } from './function-index';

function isLiteral(value: Expression): boolean {
  if (value.kind === 'convert' || value.kind === 'negate') return isLiteral(value.operand);
  return value.kind === 'integer' || value.kind === 'float';
}

/** A literal says what it is, and a temporary is not written anywhere. */
function deservesHint({ body }: FunctionDefinition, statement: Statement): statement is Statement & { kind: 'assign' } {
  if (statement.kind !== 'assign' || statement.site === NO_SITE) return false;
  const { target, value } = statement;
  if (target.kind === 'local' && body.locals[target.index].name === '') return false;
  return value.type.kind !== 'pointer' && !isLiteral(value);
}

export function inlayHintsIn(run: Run, functions: FunctionIndex, file: string, range: Range): InlayHint[] {
  const text = run.sources.file(file);
  const [start, end] = [text.offset(range.start), text.offset(range.end)];
  const locationsByEnd = new Map<number, { function: string; site: number }[]>();
  for (const definition of functions.touching({ file, start, end }).flat()) {
    for (const statement of definition.body.blocks.flatMap((block) => block.statements)) {
      if (!deservesHint(definition, statement)) continue;
      const { span, macro } = definition.site(statement.site);
      if (macro !== undefined || span.file !== file || span.end < start || span.end > end) continue;
      const location = { function: definition.key, site: statement.site };
      locationsByEnd.set(span.end, [...(locationsByEnd.get(span.end) ?? []), location]);
    }
  }
  return [...locationsByEnd]
    .sort(([a], [b]) => a - b)
    .flatMap(([offset, locations]) => {
      const facts = factsOver(run, locations);
      return facts
        ? [{ position: text.position(offset), label: rangeText({ ...facts.value, gap: 0, stride: 1 }, facts.type) }]
        : [];
    });
}
