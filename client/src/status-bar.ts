/** The verdict on the program of the active document. */
import { Disposable, StatusBarAlignment, ThemeColor, Uri, window, workspace, type TextDocument } from 'vscode';
import { State } from 'vscode-languageclient/node';
import type { Status } from '../../server/src/lsp/protocol';

type Shown = Omit<Status, 'uri'>;

const LOOKS: Readonly<Record<Status['state'], { icon: string; background?: string }>> = {
  analysing: { icon: 'sync~spin' },
  proved: { icon: 'pass' },
  alarms: { icon: 'warning', background: 'statusBarItem.warningBackground' },
  incomplete: { icon: 'error', background: 'statusBarItem.errorBackground' },
  off: { icon: 'circle-slash' },
};

const ANALYSING: Shown = { state: 'analysing', headline: 'analysing', detail: null, assumptions: 0 };
const STOPPED: Shown = {
  ...ANALYSING,
  state: 'incomplete',
  headline: 'stopped',
  detail: 'Click to restart the server.',
};

/** An analysis that ends sooner than this does not make the item blink at each key. */
const BLINK_MS = 150;

function tooltip({ state, detail, assumptions }: Shown): string {
  return [
    state === 'incomplete' && 'Some code was not analysed, so the program is not proved.',
    detail,
    assumptions > 0 && `The proof takes ${assumptions === 1 ? '1 thing' : `${assumptions} things`} on trust.`,
  ]
    .filter(Boolean)
    .join('\n');
}

export class StatusBar {
  private readonly item = window.createStatusBarItem('driftbound', StatusBarAlignment.Left);
  private readonly byUri = new Map<string, Shown>();
  private readonly listeners: Disposable;
  private stopped = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly isServed: (document: TextDocument) => boolean) {
    this.item.name = 'Driftbound';
    this.item.command = 'driftbound.showMenu';
    this.listeners = Disposable.from(
      window.onDidChangeActiveTextEditor(() => this.render()),
      workspace.onDidCloseTextDocument(({ uri }) => this.byUri.delete(uri.toString())),
    );
    this.render();
  }

  update(status: Status): void {
    const uri = Uri.parse(status.uri).toString();
    this.byUri.set(uri, status);
    if (uri !== window.activeTextEditor?.document.uri.toString()) return;
    if (status.state === 'analysing') this.timer ??= setTimeout(() => this.render(), BLINK_MS);
    else this.render();
  }

  serverIs(state: State): void {
    this.stopped = state === State.Stopped;
    if (state !== State.Running) this.byUri.clear();
    this.render();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
    this.item.dispose();
  }

  private render(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const document = window.activeTextEditor?.document;
    if (!document || !this.isServed(document)) return this.item.hide();
    const shown = this.stopped ? STOPPED : (this.byUri.get(document.uri.toString()) ?? ANALYSING);
    const { icon, background } = LOOKS[shown.state];
    this.item.text = `$(${icon}) Driftbound: ${shown.headline}`;
    this.item.tooltip = tooltip(shown);
    this.item.backgroundColor = background === undefined ? undefined : new ThemeColor(background);
    this.item.show();
  }
}
