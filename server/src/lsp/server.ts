/** The language server: its capabilities and its life, from `initialize` to `exit`. */
import {
  CodeActionKind,
  createConnection,
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
} from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import { abilitiesOf, type Abilities } from './abilities';
import { SHOW_PLOT } from './protocol';
import { serveRequests } from './requests';
import { Session } from './session';
import { field, SECTION } from './settings';

function capabilitiesFor({ extensions }: Abilities): ServerCapabilities {
  return {
    positionEncoding: 'utf-16',
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    hoverProvider: true,
    codeLensProvider: { resolveProvider: false },
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
    inlayHintProvider: true,
    completionProvider: { triggerCharacters: [':', ' '] },
    // A client with the extensions runs the command itself.
    executeCommandProvider: extensions ? undefined : { commands: [SHOW_PLOT] },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}

function subscribe(connection: Connection, session: Session): void {
  const { configurationEvents, fileEvents, folderEvents } = session.abilities;
  const refused = (error: Error) => connection.console.warn(`The editor refused to report changes: ${error.message}`);
  if (configurationEvents) {
    connection.client.register(DidChangeConfigurationNotification.type, undefined).catch(refused);
  }
  if (fileEvents) {
    // An included file may have any name, and a folder may be moved whole.
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] })
      .catch(refused);
  }
  if (folderEvents) {
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
      session.foldersChanged(
        added.map(({ uri }) => uri),
        removed.map(({ uri }) => uri),
      ),
    );
  }
}

export function startServer(): void {
  const connection = createConnection(process.stdin, process.stdout);
  let session: Session | null = null;
  let shutDown = false;

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }) => {
    if (session ?? shutDown) throw new ResponseError(ErrorCodes.InvalidRequest, 'The server is initialised already.');
    const abilities = abilitiesOf(capabilities);
    session = new Session(connection, abilities, field(initializationOptions, SECTION) ?? initializationOptions);
    session.foldersChanged(workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []), []);
    session.worker.start();
    return { capabilities: capabilitiesFor(abilities), serverInfo: { name: 'driftbound', version } };
  });
  connection.onInitialized(() => session && subscribe(connection, session));
  connection.onShutdown(() => {
    session?.worker.stop();
    [session, shutDown] = [null, true];
  });

  connection.onDidOpenTextDocument(({ textDocument }) => session?.open(textDocument));
  connection.onDidChangeTextDocument((params) => session?.edit(params));
  connection.onDidSaveTextDocument(({ textDocument }) => session?.save(textDocument.uri));
  connection.onDidCloseTextDocument(({ textDocument }) => session?.close(textDocument.uri));
  connection.onDidChangeWatchedFiles(({ changes }) => session?.filesChanged(changes));
  connection.onDidChangeConfiguration(({ settings }) => session?.settingsChanged(field(settings, SECTION)));

  serveRequests(connection, () => {
    if (session) return session;
    throw shutDown
      ? new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.')
      : new ResponseError(ErrorCodes.ServerNotInitialized, 'The server has not been initialised.');
  });
  connection.listen();
}
