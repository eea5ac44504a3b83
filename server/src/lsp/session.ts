/** One client's documents and folders. It relays their changes to the thread that analyses, and its results back. */
import { join } from 'node:path';
import {
  CodeLensRefreshRequest,
  DiagnosticSeverity,
  FileChangeType,
  InlayHintRefreshRequest,
  MessageType,
  Range,
  ShowMessageNotification,
  type Connection,
  type Diagnostic,
  type DidChangeTextDocumentParams,
  type FileEvent,
  type TextDocumentItem,
} from 'vscode-languageserver/node';
import { isWithin, pathKey } from '../project/paths';
import type { Abilities } from './abilities';
import { OpenDocument, pathOf } from './documents';
import type { FromWorker, ToWorker } from './messages';
import { ProgressIndicator } from './progress';
import { STATUS, type Status } from './protocol';
import { readSettings, SECTION } from './settings';
import { Supervisor, type Owner } from './supervisor';

/** A client may spell one file's URI in several ways. */
function keyOf(uri: string): string {
  return pathKey(pathOf(uri) ?? uri);
}

export class Session implements Owner {
  readonly worker = new Supervisor(join(__dirname, 'worker.js'), this);
  private readonly documents = new Map<string, OpenDocument>();
  private readonly progress: ProgressIndicator;
  private folders: string[] = [];
  /** Those whose analysis ended a thread. They are not tried again until something changes. */
  private readonly held = new Set<OpenDocument>();
  private readonly urisWithDiagnostics = new Set<string>();
  private lastCause = '';

  constructor(
    private readonly connection: Connection,
    readonly abilities: Abilities,
    /** The settings of a client that sends them unasked. */
    private pushedSettings: unknown,
  ) {
    this.progress = new ProgressIndicator(connection.window);
  }

  document(uri: string): OpenDocument | undefined {
    return this.documents.get(keyOf(uri));
  }

  isHeld(document: OpenDocument): boolean {
    return this.held.has(document);
  }

  open(item: TextDocumentItem): void {
    this.close(item.uri);
    const document = new OpenDocument(item, this.folders.at(0));
    this.documents.set(keyOf(item.uri), document);
    this.worker.send({ kind: 'open', document: document.whole });
    void this.configure(document);
  }

  edit({ textDocument: { uri, version }, contentChanges }: DidChangeTextDocumentParams): void {
    const document = this.document(uri);
    if (!document) return;
    this.worker.send({ kind: 'edit', path: document.path, version, splices: document.edit(contentChanges, version) });
    this.release(document);
  }

  save(uri: string): void {
    // Without a watcher, this is the time to notice what other programs have written.
    if (!this.abilities.fileEvents && this.document(uri)) this.worker.send({ kind: 'rescan' });
    for (const document of [...this.held]) this.release(document);
  }

  close(uri: string): void {
    const document = this.document(uri);
    if (!document) return;
    this.documents.delete(keyOf(uri));
    if (this.held.delete(document)) this.publish(document.uri, undefined, []);
    this.worker.send({ kind: 'close', path: document.path });
  }

  filesChanged(events: readonly FileEvent[]): void {
    const paths = (ofContent: boolean) =>
      events.flatMap(({ uri, type }) => ((type === FileChangeType.Changed) === ofContent && pathOf(uri)) || []);
    // A new thread reads the disk afresh.
    if (this.worker.running) this.worker.send({ kind: 'disk', changed: paths(true), createdOrDeleted: paths(false) });
  }

  foldersChanged(added: readonly string[], removed: readonly string[]): void {
    const gone = removed.map(pathOf);
    this.folders = [
      ...this.folders.filter((each) => !gone.includes(each)),
      ...added.flatMap((uri) => pathOf(uri) ?? []),
    ];
    this.settingsChanged(null);
  }

  settingsChanged(pushed: unknown): void {
    this.pushedSettings = pushed ?? this.pushedSettings;
    for (const document of this.documents.values()) void this.configure(document);
  }

  history(): ToWorker[] {
    // The new thread knows nothing of what the old one published, so it would never withdraw it.
    for (const uri of this.urisWithDiagnostics) if (!this.document(uri)) this.publish(uri, undefined, []);
    const documents = [...this.documents.values()];
    return [
      { kind: 'start', abilities: this.abilities },
      ...documents.map((each): ToWorker => ({ kind: 'open', document: each.whole })),
      ...documents.flatMap((each): ToWorker[] =>
        each.scope && !this.held.has(each) ? [{ kind: 'configure', path: each.path, scope: each.scope }] : [],
      ),
    ];
  }

  receive(message: Exclude<FromWorker, { kind: 'answer' | 'busy' }>): void {
    switch (message.kind) {
      case 'diagnostics': {
        const document = this.document(message.uri);
        if (document && (this.held.has(document) || document.version !== message.version)) return;
        // A version would say that they were found in this text.
        return this.publish(message.uri, document && !message.stale ? message.version : undefined, message.diagnostics);
      }
      case 'status': {
        const document = this.document(message.status.uri);
        return document && !this.held.has(document) ? this.showStatus(message.status) : undefined;
      }
      case 'progress':
        return this.abilities.progress ? this.progress.show(message.progress) : undefined;
      case 'idle':
        return this.progress.hide();
      case 'refresh':
        return this.refresh();
      case 'log':
        return this.connection.console[message.level](message.text);
    }
  }

  died(cause: string, busyWith: readonly string[]): void {
    const message = `The program was not analysed, because ${cause}.`;
    this.connection.console.error(message);
    if (cause !== this.lastCause) {
      void this.connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Error,
        message: `Driftbound: ${message} It tries again at the next edit.`,
      });
    }
    this.lastCause = cause;
    const diagnostic: Diagnostic = {
      range: Range.create(0, 0, 1, 0),
      severity: DiagnosticSeverity.Error,
      source: 'driftbound',
      code: 'internal',
      message,
    };
    const enabled = [...this.documents.values()].filter((each) => each.scope?.settings.enable !== false);
    const blamed = enabled.filter((each) => busyWith.length === 0 || busyWith.includes(each.uri));
    for (const document of blamed) {
      this.held.add(document);
      this.publish(document.uri, document.version, [diagnostic]);
      this.showStatus({
        uri: document.uri,
        state: 'incomplete',
        headline: 'not analysed',
        detail: message,
        assumptions: 0,
      });
    }
    this.refresh();
    // Each death holds back more documents, so this comes to an end.
    if (enabled.some((each) => !this.held.has(each))) this.worker.start();
  }

  private async configure(document: OpenDocument): Promise<void> {
    const asked: unknown = this.abilities.configuration
      ? await this.connection.workspace.getConfiguration({ scopeUri: document.uri, section: SECTION }).catch(() => null)
      : null;
    if (this.document(document.uri) !== document) return;
    const settings = readSettings(asked ?? this.pushedSettings);
    const around = this.folders.filter((each) => isWithin(each, document.path));
    document.scope = { settings, folder: around.sort((a, b) => b.length - a.length).at(0) ?? null };
    this.held.delete(document);
    this.worker.limitMemory(settings.memoryLimit);
    this.worker.send({ kind: 'configure', path: document.path, scope: document.scope });
  }

  private release(document: OpenDocument): void {
    const { path, scope } = document;
    if (this.held.delete(document) && scope) this.worker.send({ kind: 'configure', path, scope });
  }

  private publish(uri: string, version: number | undefined, diagnostics: Diagnostic[]): void {
    if (diagnostics.length > 0) this.urisWithDiagnostics.add(uri);
    else this.urisWithDiagnostics.delete(uri);
    void this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  private showStatus(status: Status): void {
    if (this.abilities.extensions) void this.connection.sendNotification(STATUS, status);
  }

  /** A client that refuses keeps what it has until it next asks. */
  private refresh(): void {
    if (this.abilities.lensRefresh) this.connection.sendRequest(CodeLensRefreshRequest.type).catch(() => null);
    if (this.abilities.hintRefresh) this.connection.sendRequest(InlayHintRefreshRequest.type).catch(() => null);
  }
}
