/** One sitting in real VS Code, with the packaged extension. Its screenshots go to .editor-test/screenshots. */
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../lsp/editor';
import { HOME, startVsCode } from './code-server';

const SETTINGS = {
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.editor.enablePreview': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'extensions.ignoreRecommendations': true,
  'window.commandCenter': false,
  'window.title': '${activeEditorShort}',
  'editor.occurrencesHighlight': 'off',
  'breadcrumbs.enabled': false,
  'editor.minimap.enabled': false,
  'editor.hover.above': false,
  'editor.stickyScroll.enabled': false,
  'editor.autoClosingBrackets': 'never',
  'files.autoSave': 'off',
  'git.enabled': false,
};

const ODOMETER = `#include <stdint.h>
// driftbound: tick-rate 100
// driftbound: input read_speed() in [0, 40]
extern float read_speed(void);
extern void report(float speed, int32_t distance);

static int32_t millimetres;

int main(void) {
  float speed = 0;
  for (;;) {
    speed = 0.9f * speed + 0.1f * read_speed();
    int16_t step = (int16_t)(10 * speed);

    report(speed, millimetres);
  }
}
`;

describe('VS Code', function () {
  let scratch, vscode, page;
  const text = (selector, hasText) => page.locator(selector, { hasText }).first();
  const status = (hasText) => text('.statusbar-item', hasText).waitFor();
  const word = (hasText) => page.locator('.view-line span span', { hasText }).last();
  const plot = () => page.frameLocator('iframe.webview').last().frameLocator('#active-frame');
  const screenshot = (name) => page.screenshot({ path: join(HOME, 'screenshots', `${name}.png`) });

  function configure(folder, settings) {
    mkdirSync(join(scratch, folder, '.vscode'), { recursive: true });
    writeFileSync(join(scratch, folder, '.vscode', 'settings.json'), JSON.stringify(settings));
  }

  async function quickly(words, choice) {
    await page.keyboard.press('F1');
    await page.locator('.quick-input-box input').fill(words);
    await text('.quick-input-list .monaco-list-row', choice).click();
  }
  const run = (command) => quickly(`>${command}`, command);
  const goTo = (line, column) => quickly(`:${line}:${column}`, `line ${line}`);

  async function open(name) {
    await run('File: Focus on Files Explorer');
    await page.getByRole('treeitem', { name }).first().click();
    await text('.tab.active', name).waitFor();
    await run('View: Close Primary Side Bar');
  }

  async function hover(line, column, hasText) {
    await goTo(line, column);
    await run('Show or Focus Hover');
    await text('.monaco-hover', hasText).waitFor();
  }

  async function theme(name) {
    await run('Preferences: Toggle between Light/Dark Themes');
    await page.locator(`.monaco-workbench.${name === 'Dark' ? 'vs-dark' : 'vs'}`).waitFor();
  }

  before(async function () {
    this.timeout(600_000);
    scratch = mkdtempSync(join(tmpdir(), 'driftbound-'));
    const [firmware, vendor] = ['firmware', 'vendor'].map((name) => join(scratch, name));
    configure('firmware', {});
    configure('vendor', { 'driftbound.enable': false });
    writeFileSync(join(firmware, 'odometer.c'), ODOMETER);
    writeFileSync(
      join(firmware, 'growth.drift'),
      '// driftbound: tick-rate 100\n// driftbound: max-clock 1h\nX = 0;\nwhile (true) {\n  X = [0.99, 1.01] * X + [-1, 1];\n  tick;\n}\n',
    );
    cpSync(join(ROOT, 'examples', 'uptime.c'), join(vendor, 'driver.c'));
    const workspace = join(scratch, 'vehicle.code-workspace');
    writeFileSync(workspace, JSON.stringify({ folders: [{ path: firmware }, { path: vendor }] }));
    vscode = await startVsCode(scratch, SETTINGS);
    page = vscode.page;
    await page.goto(`${vscode.address}/?workspace=${encodeURIComponent(workspace)}`);
    await page.getByRole('treeitem', { name: 'odometer.c' }).waitFor();
  });

  afterEach(async function () {
    if (this.currentTest.state === 'failed') await screenshot('failure');
  });

  after(async () => {
    await vscode?.stop();
    rmSync(scratch, { recursive: true, force: true });
  });

  it('proves a file that is opened, and colours its directives', async () => {
    await open('odometer.c');
    await status(/all \d+ checks proved/);
    await word(/^tick-rate$/).waitFor();
    await screenshot('proved');
  });

  it('underlines a bug as it is typed, and says when it strikes', async () => {
    await goTo(14, 1);
    await page.keyboard.type('    millimetres += step;');
    await page.locator('.squiggly-warning').waitFor();
    await status('1 alarm');
    await text('.codelens-decoration a', /^Safe for.*hours/).waitFor();
    await hover(14, 8, /may overflow[^]*hours at 100 Hz/);
    await screenshot('alarm-dark');
    await theme('Light');
    await hover(14, 8, /may overflow/);
    await screenshot('alarm-light');
    await page.keyboard.press('Escape');
  });

  it('shows the range of a variable', async () => {
    await hover(13, 36, /speed[^]*\[0, 40/);
    await screenshot('hover-light');
    await page.keyboard.press('Escape');
  });

  it('plots the bound at a click on the lens', async () => {
    await text('.codelens-decoration a', /^Safe for.*hours/).click();
    await plot().locator('text.safe').waitFor();
    const stroke = await plot()
      .locator('polyline')
      .evaluate((curve) => globalThis.getComputedStyle(curve).stroke);
    assert.match(stroke, /^rgb/);
    await screenshot('plot-light');
    await theme('Dark');
    await plot().locator('body.vscode-dark').waitFor();
    await screenshot('plot-dark');
  });

  it('removes the alarm with the quick fix, and the plot follows', async () => {
    await goTo(14, 8);
    await page.keyboard.press('Control+.');
    await text('.action-widget .monaco-list-row', /Set max-clock/).waitFor();
    await screenshot('fix');
    await page.keyboard.press('Enter');
    await page.locator('.squiggly-warning').waitFor({ state: 'detached' });
    await status(/all \d+ checks proved/);
    await plot().locator('text.maximum').waitFor();
    await screenshot('fixed');
    await run('View: Close Editors in Other Groups');
  });

  it('applies a setting at once, and survives a restart', async () => {
    configure('firmware', { 'driftbound.inlayHints': true });
    await text('.view-line', /step\s*\[0,\s40\d\]/).waitFor();
    await screenshot('hints');
    await run('Driftbound: Restart the Server');
    await run('Driftbound: Show the Log');
    await text('.panel .view-line', /checks\sproved/).waitFor();
    await run('View: Toggle Panel Visibility');
    await run('View: Focus Active Editor Group');
    await status(/all \d+ checks proved/);
    configure('firmware', {});
  });

  it('completes a directive, and lists what is taken on trust', async () => {
    await goTo(7, 1);
    await page.keyboard.type('// driftbound: ro');
    await text('.suggest-widget .monaco-list-row', 'rounding').waitFor();
    await screenshot('completion');
    await page.keyboard.press('Enter');
    await page.keyboard.type('nearest');
    await page.keyboard.press('Escape');
    await text('.view-line', /driftbound:\srounding\snearest$/).waitFor();
    await text('.statusbar-item', /checks proved/).click();
    await text('.quick-input-list .monaco-list-row', 'on trust').click();
    await text('.quick-input-list .monaco-list-row', 'odometer.c:').waitFor();
    await screenshot('trust');
    await page.keyboard.press('Escape');
  });

  it('is off in a folder that says so', async () => {
    await open('driver.c');
    await status('Driftbound: off');
  });

  it('serves a model, and links an alarm to the manual', async () => {
    await open('growth.drift');
    await text('.codelens-decoration a', /^Safe for/).click();
    await plot().locator('text.safe').waitFor();
    await screenshot('model');
    await run('View: Close Editors in Other Groups');
    await hover(5, 22, /float-overflow/);
    await text('.monaco-hover a', 'float-overflow').click();
    await plot().locator('#float-overflow').waitFor();
    await screenshot('manual');
    await run('View: Close Editor Group');
  });

  it('writes an ignore, and selects the place for its reason', async () => {
    await open('growth.drift');
    await goTo(5, 22);
    await page.keyboard.press('Control+.');
    await text('.action-widget .monaco-list-row', /^Ignore/).waitFor();
    await page.keyboard.press('ArrowUp');
    await page.keyboard.press('Enter');
    await text('.statusbar-item', /\d+ selected/).waitFor();
    await page.keyboard.type('sketch');
    await text('.view-line', /ignore\sfloat-overflow\s--\ssketch$/).waitFor();
    await status('ignored');
  });

  it('creates a configuration that has completion', async () => {
    await open('odometer.c');
    await run('Driftbound: Create driftbound.json');
    await text('.tab.active', 'driftbound.json').waitFor();
    await goTo(6, 1);
    await page.keyboard.type('"tar');
    await text('.suggest-widget .monaco-list-row', 'target').waitFor();
    await page.keyboard.press('Escape');
    await run('File: Revert File');
  });

  it('opens an example from the walkthrough', async () => {
    await run('Welcome: Open Walkthrough...');
    await text('.quick-input-list .monaco-list-row', 'Driftbound').click();
    await text('.getting-started-step .monaco-button', 'Open the example').click();
    await status('1 alarm');
    await screenshot('walkthrough');
  });
});
