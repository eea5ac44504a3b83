/** The extension: it starts the server, and adds what plain LSP cannot show. */
import { commands, languages, window, type ExtensionContext } from 'vscode';
import { SELECT, SHOW_PLOT, STATUS, type Status } from '../../server/src/lsp/protocol';
import { createConfiguration, explain, openExample, select, showAssumptions, showMenu } from './commands';
import { PlotPanel } from './plot/panel';
import { createClient, DOCUMENTS, EXPLAIN } from './server';
import { StatusBar } from './status-bar';

export async function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel('Driftbound');
  const client = createClient(context, log);
  const statusBar = new StatusBar((document) => languages.match(DOCUMENTS, document) > 0);
  const plot = new PlotPanel(client, context.extensionUri);

  const handlers: Parameters<typeof commands.registerCommand>[] = [
    ['driftbound.restart', () => (client.isRunning() ? client.restart() : client.start())],
    ['driftbound.showLog', () => log.show(true)],
    ['driftbound.createConfiguration', createConfiguration],
    ['driftbound.openExample', () => openExample(context.extensionUri)],
    ['driftbound.showAssumptions', () => showAssumptions(client)],
    ['driftbound.showMenu', showMenu],
    [EXPLAIN, (code: string) => explain(context.extensionUri, code)],
    [SHOW_PLOT, plot.show, plot],
    [SELECT, (location) => select(client.protocol2CodeConverter.asLocation(location))],
  ];
  context.subscriptions.push(
    client,
    log,
    statusBar,
    plot,
    ...handlers.map((handler) => commands.registerCommand(...handler)),
    client.onDidChangeState(({ newState }) => statusBar.serverIs(newState)),
    client.onNotification(STATUS, (status: Status) => {
      statusBar.update(status);
      plot.update(status);
    }),
  );
  await client.start();
}
