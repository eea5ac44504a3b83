/** The report in the manner of a compiler. */
import picocolors from 'picocolors';
import type { Analysis, Diagnostic, FileRange, Message, Report } from '../analysis/api';
import { counted, grouped, listed } from '../analysis/wording/quantities';
import { printable } from '../analysis/wording/quoting';

/** Generated code has lines of any length; of these only a window around the operation is shown. */
const WIDEST_LINE = 160;
const CONTEXT_BEFORE = 40;

/** An input may have hundreds of operations folded into it, all of which are in the JSON report. */
const MOST_FOLDED = 4;
const MOST_TRUSTED_NAMES = 20;

/** East Asian characters take two cells of a terminal, and combining marks none. */
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/u;
const COMBINING = /\p{Mn}/u;

/** What takes the same room as `text`. */
function filled(text: string, filler: string): string {
  const cells = (character: string) =>
    character < '\x80' ? 1 : COMBINING.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return [...text].map((character) => (character === '\t' ? '\t' : filler.repeat(cells(character)))).join('');
}

function concernsWholeFile({ end }: Pick<FileRange, 'end'>): boolean {
  return end.line === 0 && end.character === 0;
}

export class TextReport {
  private readonly paint: ReturnType<typeof picocolors.createColors>;
  private readonly foldedLines = new Set<string>();

  constructor(
    private readonly analysis: Pick<Analysis, 'report' | 'line'>,
    private readonly nameOf: (file: string) => string,
    colours: boolean,
  ) {
    this.paint = picocolors.createColors(colours);
  }

  render(): string {
    const { report } = this.analysis;
    const sections = [
      ...report.diagnostics.map((each) => this.diagnostic(each)),
      this.assumptions(report),
      this.summary(report),
    ];
    return `${sections
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join('\n'))
      .join('\n\n')}\n`;
  }

  private place({ file, start }: FileRange): string {
    return `${printable(this.nameOf(file).replace(/[\r\n]/g, ' '))}:${start.line + 1}:${start.character + 1}`;
  }

  private remark({ where, message }: Message): string {
    return `  ${this.paint.dim(`${this.place(where)}:`)} ${printable(message)}`;
  }

  private diagnostic({ category, code, severity, where, message, related }: Diagnostic): string[] {
    const { bold, cyan, red, yellow, dim } = this.paint;
    const colour = { error: red, warning: yellow, information: cyan }[severity];
    const label = severity !== 'information' ? severity : category === 'note' ? 'note' : 'info';
    const tag = category === 'error' ? '' : ` ${dim(`[${code}]`)}`;
    return [
      `${bold(`${this.place(where)}:`)} ${bold(colour(`${label}:`))} ${printable(message)}${tag}`,
      ...this.excerpt(where, colour),
      ...(category === 'unbounded-input' ? this.folded(related) : this.explanation(where, related)),
    ];
  }

  /** A step on the line that is shown adds nothing. */
  private explanation({ file, start }: FileRange, steps: readonly Message[]): string[] {
    const elsewhere = steps.filter(({ where }) => where.file !== file || where.start.line !== start.line);
    return elsewhere.map((each) => this.remark(each));
  }

  /** An operation that depends on several inputs is listed under the first. */
  private folded(operations: readonly Message[]): string[] {
    const fresh = operations.map((each) => this.remark(each)).filter((line) => !this.foldedLines.has(line));
    for (const line of fresh) this.foldedLines.add(line);
    if (fresh.length <= MOST_FOLDED + 1) return fresh;
    return [...fresh.slice(0, MOST_FOLDED), `  and ${fresh.length - MOST_FOLDED} more, which --format json lists`];
  }

  private excerpt({ file, start, end }: FileRange, colour: (text: string) => string): string[] {
    const whole = this.analysis.line(file, start.line);
    if (whole.trim() === '' || concernsWholeFile({ end })) return [];
    const from = whole.length > WIDEST_LINE ? Math.max(0, start.character - CONTEXT_BEFORE) : 0;
    const shown = printable(whole.slice(from, from + WIDEST_LINE));
    const [before, after] = [from > 0 ? '…' : '', from + WIDEST_LINE < whole.length ? '…' : ''];
    const marked = shown.slice(start.character - from, end.line === start.line ? end.character - from : undefined);
    const caret =
      filled(before + shown.slice(0, start.character - from), ' ') +
      colour(`^${filled(marked.trimEnd(), '~').slice(1)}`);
    const number = String(start.line + 1).padStart(5);
    const { dim } = this.paint;
    return [`${dim(`${number} |`)} ${before}${shown}${after}`, `${dim(`${' '.repeat(number.length)} |`)} ${caret}`];
  }

  /** Assumptions that differ only in the name that they start with are said once. */
  private assumptions({ assumptions }: Report): string[] {
    const groups = new Map<string, { where: FileRange; names: Set<string>; places: number }>();
    for (const { where, message } of assumptions) {
      const name = /^`[\w$]+`/.exec(message)?.[0] ?? '';
      const predicate = message.slice(name.length);
      const group = groups.get(predicate) ?? { where, names: new Set(), places: 0 };
      groups.set(predicate, { where: group.where, names: group.names.add(name), places: group.places + 1 });
    }
    const lines = [...groups].map(([predicate, { where, names, places }]) => {
      const subject = `${names.size > 1 ? 'Each of ' : ''}${listed([...names], MOST_TRUSTED_NAMES)}`;
      const message = `${subject}${places > names.size ? predicate.replace(/\.$/, ` (${places} places).`) : predicate}`;
      return names.size > 1 || concernsWholeFile(where) ? `  ${printable(message)}` : this.remark({ where, message });
    });
    return lines.length > 0 ? [this.paint.bold('Taken on trust:'), ...lines] : [];
  }

  private summary({ verdict, headline, checks, alarms, ignoredNotes, clock }: Report): string[] {
    const { bold, green, red, yellow } = this.paint;
    const colour = { proved: green, alarms: yellow, incomplete: red }[verdict];
    const folded = alarms.filter((each) => each.unboundedInputs.length > 0).length;
    const counts = [
      `${grouped(checks.proved)} proved`,
      checks.unreachable > 0 && `${grouped(checks.unreachable)} unreachable`,
      alarms.length > 0 &&
        `${grouped(alarms.length)} not proved${folded > 0 ? ` (${grouped(folded)} resting on inputs with no range)` : ''}`,
      checks.ignored > 0 && `${grouped(checks.ignored)} ignored`,
    ].filter(Boolean);
    const sentences = [
      bold(colour(`${headline[0].toUpperCase()}${headline.slice(1)}.`)),
      checks.proved < checks.total && `Of ${counted(checks.total, 'check')}: ${counts.join(', ')}.`,
      ignoredNotes > 0 && `${counted(ignoredNotes, 'note')} ignored.`,
      verdict === 'incomplete' && 'Some code was not analysed, so the program is not proved.',
    ].filter(Boolean);
    const lines = [sentences.join(' ')];
    if (clock.text !== null) lines.push(`${clock.text}.`);
    if (clock.firstFailure) {
      const { where, kind, operation } = clock.firstFailure;
      lines.push(`First to fail: ${operation} at ${this.place(where)} (${kind}).`);
    }
    return lines;
  }
}
