/** The view that shows one plot, and keeps it in step with the text. */
import { CancellationTokenSource, Uri, ViewColumn, window, type WebviewPanel } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { PLOT, type LabelledPlot, type PlotTarget, type Status } from '../../../server/src/lsp/protocol';
import { page, type View } from './page';

/** Most edits are analysed sooner than this, and go straight to their new plot. */
const DIM_AFTER_MS = 200;

export class PlotPanel {
  private panel: WebviewPanel | null = null;
  private target: PlotTarget | null = null;
  private plot: LabelledPlot | null = null;
  private request: CancellationTokenSource | null = null;
  private readonly media: Uri;

  constructor(
    private readonly client: LanguageClient,
    extension: Uri,
  ) {
    this.media = Uri.joinPath(extension, 'client', 'media');
  }

  show(target: PlotTarget): void {
    [this.target, this.plot] = [target, null];
    this.panel?.reveal(undefined, true);
    this.panel ??= this.createPanel();
    void this.load(target);
  }

  /** A status comes after every change to the program, in whichever file it was made. */
  update({ uri }: Status): void {
    if (this.target?.uri === uri) void this.load(this.target);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private createPanel(): WebviewPanel {
    const place = { viewColumn: ViewColumn.Beside, preserveFocus: true };
    const panel = window.createWebviewPanel('driftbound.plot', 'Bound', place, { localResourceRoots: [this.media] });
    panel.iconPath = Uri.joinPath(this.media, 'icon.png');
    panel.onDidDispose(() => {
      this.request?.cancel();
      [this.panel, this.target] = [null, null];
    });
    return panel;
  }

  private async load(target: PlotTarget): Promise<void> {
    this.request?.cancel();
    const { token } = (this.request = new CancellationTokenSource());
    const timer = setTimeout(
      () => token.isCancellationRequested || this.draw({ plot: this.plot, stale: true }),
      DIM_AFTER_MS,
    );
    const plot = await this.client.sendRequest<LabelledPlot | null>(PLOT, target, token).catch(() => null);
    clearTimeout(timer);
    if (token.isCancellationRequested) return;
    this.plot = plot;
    this.draw({ plot, stale: false });
  }

  private draw(view: View): void {
    if (!this.panel) return;
    const { webview } = this.panel;
    if (view.plot) this.panel.title = `Bound of ${view.plot.title}`;
    webview.html = page(view, webview.asWebviewUri(Uri.joinPath(this.media, 'plot.css')).toString(), webview.cspSource);
  }
}
