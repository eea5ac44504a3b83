import assert from 'node:assert/strict';
import fc from 'fast-check';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { OpenDocument } from '../../server/src/lsp/documents';
import { moved, origin } from '../../server/src/lsp/moves';

const text = fc
  .array(fc.constantFrom('a', 'b', ' ', 'é', '😀', '\n', '\r\n'), { maxLength: 12 })
  .map((parts) => parts.join(''));
const positionOf = (content, offset) => TextDocument.create('', '', 0, content).positionAt(offset);
const marked = (content) => ({
  start: positionOf(content, content.indexOf('X')),
  end: positionOf(content, content.indexOf('Y') + 1),
});

describe('edits', () => {
  it('carry a range with its text, whether they come as ranges or as whole texts', () => {
    const edit = fc.record({ side: fc.constantFrom(0, 2), replacement: text, whole: fc.boolean() });
    const property = fc.property(text, text, text, fc.array(edit, { maxLength: 5 }), (before, inside, after, edits) => {
      const parts = [before, `X${inside}Y`, after];
      const first = parts.join('');
      const document = new OpenDocument({ uri: 'untitled:1', languageId: 'c', version: 0, text: first }, undefined);
      const splices = edits.flatMap(({ side, replacement, whole }, version) => {
        const [old, from] = [parts.join(''), parts.slice(0, side).join('').length];
        const range = { start: positionOf(old, from), end: positionOf(old, from + parts[side].length) };
        parts[side] = replacement;
        return document.edit([whole ? { text: parts.join('') } : { range, text: replacement }], version);
      });
      const last = parts.join('');
      assert.equal(document.whole.text, last);
      assert.equal(
        splices.reduce((sofar, each) => sofar.slice(0, each.from) + each.text + sofar.slice(each.to), first),
        last,
      );
      const moves = splices.map((each) => each.move);
      assert.deepEqual(moved(marked(first), moves), marked(last));
      assert.deepEqual(origin(marked(last).start, moves), marked(first).start);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('stretch a range that they cut into, and give new text no origin', () => {
    const at = (character) => ({ line: 0, character });
    const moves = [{ start: at(4), oldEnd: at(5), newEnd: at(8) }];
    assert.deepEqual(moved({ start: at(2), end: at(6) }, moves), { start: at(2), end: at(9) });
    assert.equal(origin(at(7), moves), null);
  });
});
