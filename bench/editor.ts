/** Drives the built language server over stdio, as an editor does. */
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, type PublishDiagnosticsParams } from 'vscode-languageserver/node';
import { DRIFTBOUND, megabytesOf } from './processes';
import type { Workload } from './workload';

/** The first of the two lines on which a block publishes its output. */
export interface EditSite {
  readonly file: string;
  readonly line: number;
}

const PATIENCE_MS = 900_000;

export class Editor {
  readonly sites: readonly EditSite[];
  private readonly server = spawn(process.execPath, [DRIFTBOUND, 'lsp', '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  private readonly connection = createMessageConnection(this.server.stdout, this.server.stdin);
  private readonly events = new EventEmitter();
  private readonly published = new Map<string, PublishDiagnosticsParams>();
  private readonly versions = new Map<string, number>();
  private readonly lines = new Map<string, string[]>();

  constructor(private readonly workload: Workload) {
    for (const file of workload.sources) this.lines.set(file, workload.files[file].split('\n'));
    this.sites = [...this.lines].flatMap(([file, lines]) =>
      lines.flatMap((text, line) => (/^ +\w+_y = /.test(text) ? [{ file, line }] : [])),
    );
    this.connection.onRequest(() => null);
    this.connection.onNotification('textDocument/publishDiagnostics', (latest: PublishDiagnosticsParams) => {
      this.published.set(latest.uri, latest);
      this.events.emit('published');
    });
    this.connection.listen();
  }

  get megabytes(): number {
    return megabytesOf(this.server.pid, 'VmRSS');
  }

  async start(): Promise<void> {
    const capabilities = { textDocument: { publishDiagnostics: { versionSupport: true } } };
    await this.connection.sendRequest('initialize', { processId: process.pid, rootUri: this.uri(''), capabilities });
    await this.connection.sendNotification('initialized', {});
  }

  stop(): void {
    this.connection.dispose();
    this.server.kill();
  }

  /** Returns when the file has its first diagnostics. */
  async open(file: string): Promise<void> {
    if (this.versions.has(file)) return;
    this.versions.set(file, 1);
    const textDocument = { uri: this.uri(file), languageId: 'c', version: 1, text: this.workload.files[file] };
    await this.connection.sendNotification('textDocument/didOpen', { textDocument });
    await this.until(file, () => true);
  }

  /**
   * Scales a block's output, which changes all that lies downstream, and plants an overflow on the next line or takes it
   * away. Returns the milliseconds until that alarm comes or goes.
   */
  async edit({ file, line }: EditSite, scale: number, faulty: boolean): Promise<number> {
    const [output, bus] = this.lines.get(file)?.slice(line, line + 2) ?? [];
    const text = `${output.replace('= ', `= ${scale.toFixed(6)}f * `)}\n${faulty ? bus.replace('* 65536.0f', '+ 1e6f * adc[0]') : bus}\n`;
    const version = (this.versions.get(file) ?? 0) + 1;
    this.versions.set(file, version);
    const range = { start: { line, character: 0 }, end: { line: line + 2, character: 0 } };
    const start = performance.now();
    const change = { textDocument: { uri: this.uri(file), version }, contentChanges: [{ range, text }] };
    await this.connection.sendNotification('textDocument/didChange', change);
    await this.until(
      file,
      ({ diagnostics }) =>
        faulty ===
        diagnostics.some((each) => each.code === 'conversion-overflow' && each.range.start.line === line + 1),
    );
    return performance.now() - start;
  }

  /** Returns the milliseconds until the answer. */
  async hover({ file, line }: EditSite): Promise<number> {
    const start = performance.now();
    await this.connection.sendRequest('textDocument/hover', {
      textDocument: { uri: this.uri(file) },
      position: { line, character: 3 },
    });
    return performance.now() - start;
  }

  private uri(file: string): string {
    return pathToFileURL(join(this.workload.folder, file)).href;
  }

  private async until(file: string, wanted: (latest: PublishDiagnosticsParams) => boolean): Promise<void> {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    for (;;) {
      const latest = this.published.get(this.uri(file));
      if (latest && latest.version === this.versions.get(file) && wanted(latest)) return;
      await once(this.events, 'published', { signal });
    }
  }
}
