import assert from 'node:assert/strict';
import { analyse, pathOf, positionOf } from '../support/analyse';

/** Returns a function from a needle, as for `positionOf`, to the hover's text. */
function hovers(source, others = {}) {
  const analysis = analyse({ 'main.c': source, ...others }, { search: false });
  assert.deepEqual(analysis.report.errors, []);
  return (needle) => analysis.hover(pathOf(), positionOf(source, needle))?.markdown ?? null;
}

describe('hover', () => {
  const arithmetic = `volatile unsigned char adc; int sum; float third;
    int main(void) {
      int raw = adc;
      sum = raw + 10 ;
      third = raw / 7.0f;
      sum += 5;
      if (raw > 300) sum = raw - 1;
    }
    int spare(int n) { return n; }`;

  it('relates no variables where an assignment may come before or after', () => {
    const hoverIn = (statement) =>
      hovers(`volatile unsigned char adc; int copy, out, table[300];
        static int second(int a, int b) { return b; }
        int main(void) { int raw = adc; copy = adc; ${statement}; }`)('raw /*here*/');
    assert.match(hoverIn('copy = raw + 1, out = raw /*here*/ + 1'), /Octagon: .*copy/);
    for (const statement of [
      'out = raw /*here*/ + (copy = raw + 1)',
      'out = second(copy = raw + 1, raw /*here*/)',
      'table[raw /*here*/] = copy = raw + 1',
    ]) {
      assert.match(hoverIn(statement), /\[0, 255]/);
      assert.doesNotMatch(hoverIn(statement), /Octagon/, statement);
    }
  });

  it('leaves out the costly domains when it must be quick', () => {
    const source = `// driftbound: input in() in [0, 1]
      extern float in(void);
      int main(void) { float t = in(), peak = t * (1 - t); return peak > 0; }`;
    const analysis = analyse(source);
    const hover = (detail) => analysis.hover(pathOf(), positionOf(source, 'peak >'), detail).markdown;
    assert.match(hover('full'), /`peak` ∈ `\[0, 0\.25\d*\]`/);
    assert.match(hover('quick'), /`peak` ∈ `\[0, 1\]`/);
  });

  it('shows the innermost expression, with its type', () => {
    const hover = hovers(arithmetic);
    assert.equal(hover('raw + 10'), '`raw` ∈ `[0, 255]` · `int`');
    assert.equal(hover('raw| + 10'), hover('raw + 10'));
    assert.match(hover('+ 10'), /^`raw \+ 10` ∈ `\[10, 265\]`/);
    assert.match(hover('raw / 7'), /· `int`/);
  });

  it('shows what an assignment stores, rounded outward', () => {
    const hover = hovers(arithmetic);
    assert.match(hover('third ='), /^`third` ∈ `\[0, 36\.4286\]` · `float`.*The value stored here\.$/s);
    assert.match(hover('sum +='), /^`sum` ∈ `\[15, 270\]`/);
  });

  it('says why dead code has no range, and nothing where there is no value', () => {
    const hover = hovers(arithmetic);
    assert.equal(hover('raw - 1'), 'No run gets here.');
    assert.match(hover('return |n'), /No run calls `spare`/);
    assert.equal(hover('volatile'), null);
  });

  it('shows on a declaration all that its uses see', () => {
    const hover = hovers(arithmetic.replace('int raw = adc;', 'int raw; raw = adc;'));
    assert.match(hover('int |sum'), /^`sum` ∈ `\[10, 270\]` · `int`\n\nOver all the places that name it/);
    assert.match(hover('int |raw;'), /^`raw` ∈ `\[0, 255\]`/);
  });

  it('shows what an increment stores, and the value of a call and of a macro', () => {
    const hover = hovers(`#define CLAMP(x) ((x) > 9 ? 9 : (x) < 2 ? 2 : (x))
      #define RESET() do { a = 1; b = 100; } while (0)
      unsigned char get(void); int a, b;
      int main(void) { RESET(); b = a++; b = get(); return CLAMP(b); }`);
    assert.match(hover('a|++'), /^`a` = `2`.*The value stored here/s);
    assert.equal(hover('= |get'), '`get()` ∈ `[0, 255]` · any `unsigned char`');
    assert.match(hover('CLAMP(b)'), /^`CLAMP\(b\)` ∈ `\[2, 9\]`/);
    assert.equal(hover('RESET();'), null);
  });

  it('joins the calling contexts, and says so', () => {
    const hover = hovers('int twice(int n) { return 2 * n; }\nint main(void) { return twice(1) + twice(4); }');
    assert.match(hover('2 * |n'), /`\[1, 4\]`.*Joined over 2 calling contexts/s);
    assert.match(hover('int |n'), /`\[1, 4\]`/);
    assert.match(hover('twice(4)'), /^`twice\(4\)` = `8`/);
  });

  it('shows the octagon constraints that say more than the intervals', () => {
    const hover = hovers(`volatile unsigned char a, b; int out;
      int main(void) { int low = a, high = b; if (low <= high) out = high ; }`);
    assert.match(hover('= |high ;'), /Octagon: `(high - low ≥ 0|low - high ≤ 0)`/);
  });

  it('shows the bound as a formula of the clock, and its tuple', () => {
    const hover = hovers(`// driftbound: max-clock 1000
      volatile signed char step; int total;
      int main(void) { for (;;) total += step; }`);
    assert.match(hover('total +='), /`\|total\| ≤ 128 \+ 128·clock`, and at most `128128` within 1,000 ticks/);
    assert.match(hover('total +='), /\(M, a, b, a′, b′\) = \(/);
  });

  it('shows the poles and the peak gain of a filter', () => {
    const hover = hovers(
      `volatile signed char in; float y, y1, y2;
      int main(void) { for (;;) { y = in + 1.5f * y1 - 0.7f * y2; y2 = y1; y1 = y; } }`.replace(/\by(\d)/g, 'old$1'),
    );
    assert.match(hover('y = '), /Filter: poles at `0\.75 ± 0\.3708i`; peak gain `\d/);
  });

  it('does not call a clamped integrator unstable', () => {
    const hover = hovers(
      'volatile signed char e; float i;\nint main(void) { for (;;) { i = i + e; if (i > 9) i = 9; if (i < 0) i = 0; } }',
    );
    assert.doesNotMatch(hover('i + e'), /filter/i);
  });

  it('names what a pointer points to', () => {
    const hover = hovers(
      'volatile char pick; int table[4];\nint main(void) { int *p = pick ? &table[1] : 0; return p != 0; }',
    );
    assert.match(hover('p != 0'), /^`p` points to `table` at byte offset `4`, or is null/);
  });

  it('keeps source text inside one code span', () => {
    const hover = hovers(
      'int log_it(const char *);\nint main(void) { return log_it("` [x](command:a)\\\n\u202e<b>"); }',
    );
    const [subject] = hover('log_it("').split(' ∈ ');
    assert.match(subject, /^`[^`\n\u202e]*\[x\]\(command:a\)[^`\n\u202e]*`$/);
  });
});
