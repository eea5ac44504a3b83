/** `#if` and its family: which groups of a file are read. */
import type { Target } from '../targets';
import { ConditionError, evaluateCondition } from './condition';
import { expandCondition, isDefined } from './condition-queries';
import type { Expansion } from './expander';
import type { HeaderName } from './includes';
import type { Conditional, OpenFile } from './open-file';
import { type PpToken, spanOver } from './pp-token';

export class Conditionals {
  constructor(
    private readonly expansion: Expansion,
    private readonly target: Target,
    private readonly hasHeader: (header: HeaderName, next: boolean) => boolean,
  ) {}

  /** Returns false if `name` is not of the family. */
  obey(name: PpToken, line: readonly PpToken[], open: OpenFile): boolean {
    switch (name.text) {
      case 'if':
      case 'ifdef':
      case 'ifndef': {
        const conditional = { opening: name, taken: false, inElse: false };
        open.conditionals.push(conditional);
        this.beginGroup(conditional, name, line, open);
        return true;
      }
      case 'elif':
      case 'elifdef':
      case 'elifndef':
      case 'else': {
        const conditional = open.conditionals.at(-1);
        if (!conditional) this.expansion.report(name, `This \`#${name.text}\` has no \`#if\`.`);
        else this.beginGroup(conditional, name, line, open);
        return true;
      }
      case 'endif':
        if (!open.conditionals.pop()) this.expansion.report(name, 'This `#endif` has no `#if`.');
        return true;
      default:
        return false;
    }
  }

  private beginGroup(conditional: Conditional, name: PpToken, line: readonly PpToken[], open: OpenFile): void {
    if (conditional.inElse) this.expansion.report(name, `This \`#${name.text}\` comes after \`#else\`.`);
    conditional.inElse ||= name.text === 'else';
    if (!conditional.taken && this.holds(name, line)) conditional.taken = true;
    else open.skipTo(open.file.endOfGroup(open.index));
  }

  private holds(name: PpToken, line: readonly PpToken[]): boolean {
    if (name.text === 'else') return true;
    try {
      if (!name.text.endsWith('def'))
        return evaluateCondition(expandCondition(line, this.expansion, this.hasHeader), this.target);
      if (line.at(0)?.kind !== 'identifier') throw new ConditionError('it needs the name of a macro');
      return isDefined(line[0].text, this.expansion.macros) !== name.text.endsWith('ndef');
    } catch (error) {
      if (!(error instanceof ConditionError)) throw error;
      const message = `This \`#${name.text}\` cannot be evaluated: ${error.message}.`;
      this.expansion.problems.addUnlessHeaderIsMissing(spanOver(name, line.at(-1) ?? name), message);
      return false;
    }
  }
}
