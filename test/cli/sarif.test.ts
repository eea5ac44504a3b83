import assert from 'node:assert/strict';
import schema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { AWKWARD_TEXT, COUNTER, run } from './support';

describe('the SARIF log', () => {
  let validate;
  before(() => (validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema)));

  function sarif(source, name = 'a.c') {
    const log = JSON.parse(run(['check', name, '--format', 'sarif'], { [name]: source }).stdout);
    assert.ok(validate(log), JSON.stringify(validate.errors));
    return log.runs[0];
  }
  const fingerprints = (source) => sarif(source).results.map((each) => each.partialFingerprints['driftbound/v1']);

  it('is valid, with each result under its rule and at its place', () => {
    const { results, tool } = sarif(`${COUNTER}// driftbound: ignore stall -- old\n`, 'my src/größe #1.c');
    assert.deepEqual(
      results.map((each) => tool.driver.rules[each.ruleIndex].id),
      ['int-overflow', 'unused-ignore'],
    );
    assert.deepEqual(results[0].locations[0].physicalLocation, {
      artifactLocation: { uri: 'my%20src/gr%C3%B6%C3%9Fe%20%231.c', uriBaseId: 'SRCROOT' },
      region: { startLine: 3, startColumn: 11, endLine: 3, endColumn: 24 },
    });
  });

  it('says that a run with errors did not succeed', () => {
    const [invocation] = sarif('#include "gone.h"\n').invocations;
    assert.equal(invocation.executionSuccessful, false);
    assert.match(invocation.toolExecutionNotifications[0].message.text, /gone\.h/);
  });

  it('has fingerprints that differ between results, and survive a new layout and folder', () => {
    const source = 'volatile char n; int x;\nint main(void) { x = 1 / n; x = 1 / n; x = 2 / n; }';
    assert.equal(new Set(fingerprints(source)).size, 3);
    assert.deepEqual(fingerprints(`/* moved */\nint y;\n${source.replaceAll(' / ', '/\n')}`), fingerprints(source));
  });

  it('makes no link or placeholder of source text', () => {
    assert.ok(sarif(AWKWARD_TEXT).results[0].message.text.includes(String.raw`\[a\](b) {{0}}`));
  });
});
