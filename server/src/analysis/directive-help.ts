/** Completion and hover inside `driftbound:` comments. One line of text is enough, so they never wait for a run. */
import { DIRECTIVES, type DirectiveHelp, type DirectiveName } from '../ir/directives';
import type { Completion, FindingKind, Hover, Position, Range } from './report';
import { KIND_MEANINGS } from './wording/kinds';

const MARKER = 'driftbound:';

/** What opens a comment, or continues a block comment on a new line. */
const OPENING = String.raw`(?:\/\/[/!]?|\/\*[*!]?|^\s*\*)\s*`;

const SNIPPETS: Readonly<Record<DirectiveName, string>> = {
  'max-clock': ' ${1:3600000}',
  'tick-rate': ' ${1:100}',
  input: ' ${1:name} in [${2:low}, ${3:high}]',
  tick: '',
  assume: ' ${1:condition}',
  assert: ' ${1:condition}',
  ignore: ' $1 -- ${2:reason}',
  rounding: ' $1',
  target: ' $1',
};

const CHOICE_MEANINGS: Readonly<Partial<Record<string, string>> & Record<FindingKind, string>> = {
  ...KIND_MEANINGS,
  nearest: 'Floats round to the nearest value, as they do unless the program changes the mode.',
  any: 'The proof covers all four IEEE rounding modes.',
};

interface Word {
  readonly text: string;
  readonly range: Range;
  /** The line up to the word. */
  readonly before: string;
}

function wordAt(lineText: string, { line, character }: Position): Word {
  const isLetter = (index: number) => /[\w-]/.test(lineText.charAt(index));
  let start = Math.min(character, lineText.length);
  let end = start;
  while (isLetter(start - 1)) start--;
  while (isLetter(end)) end++;
  const range = { start: { line, character: start }, end: { line, character: end } };
  return { text: lineText.slice(start, end), range, before: lineText.slice(0, start) };
}

/** The text between `driftbound:` and the word; null outside a directive, and in its closing remark. */
function directiveBefore({ before }: Word): string | null {
  const text = new RegExp(`${OPENING}${MARKER}(.*)$`).exec(before)?.[1];
  return text === undefined || /\*\/|\/\/|\s--\s/.test(text) ? null : text.trim();
}

/** The directive whose value the word is, if that comes from a closed set. Only `ignore` takes a list. */
function takesChoice(written: string): DirectiveHelp | undefined {
  return DIRECTIVES.find(({ name }) => written === name || (name === 'ignore' && /^ignore\s.*,$/.test(written)));
}

export function directiveCompletions(lineText: string, position: Position): Completion[] {
  const word = wordAt(lineText, position);
  const { range } = word;
  const written = directiveBefore(word);
  if (written === null) {
    const startsComment = word.text !== '' && new RegExp(`${OPENING}$`).test(word.before);
    if (!startsComment || !MARKER.startsWith(word.text) || lineText[range.end.character] === ':') return [];
    const documentation = 'Starts a directive for Driftbound.';
    return [
      { label: MARKER, insertText: `${MARKER} `, range, detail: `${MARKER} ${DIRECTIVES[0].form}`, documentation },
    ];
  }
  if (written === '') {
    const space = word.before.endsWith(':') ? ' ' : '';
    const hasValue = /^\s*(?!\*\/)\S/.test(lineText.slice(range.end.character));
    return DIRECTIVES.map(({ name, form, help }) => ({
      label: name,
      insertText: space + name + (hasValue ? '' : SNIPPETS[name]),
      range,
      detail: form,
      documentation: help,
    }));
  }
  const directive = takesChoice(written);
  return (directive?.choices ?? []).map((label) => ({
    label,
    insertText: label,
    range,
    detail: `${directive?.name} ${label}`,
    documentation: CHOICE_MEANINGS[label] ?? directive?.help ?? '',
  }));
}

export function directiveHover(lineText: string, position: Position): Hover | null {
  const word = wordAt(lineText, position);
  const written = directiveBefore(word);
  if (written === null || word.text === '') return null;
  const meaning = takesChoice(written)?.choices?.includes(word.text) ? CHOICE_MEANINGS[word.text] : undefined;
  if (meaning !== undefined) return { range: word.range, markdown: `**${word.text}**: ${meaning}` };
  const name = written === '' ? word.text : written.split(/\s/)[0];
  const directive = DIRECTIVES.find((each) => each.name === name);
  // In a condition, the analysis has more to say than the manual.
  if (!directive || (written !== '' && (name === 'assert' || name === 'assume'))) return null;
  return { range: word.range, markdown: `\`// ${MARKER} ${directive.form}\`\n\n${directive.help}` };
}
