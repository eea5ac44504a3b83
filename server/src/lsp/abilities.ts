/** What the client can do, as far as it matters here. */
import type { ClientCapabilities } from 'vscode-languageserver';
import { field } from './settings';

export function abilitiesOf({ textDocument, workspace, window, experimental }: ClientCapabilities = {}) {
  return {
    /** It knows protocol.ts. */
    extensions: field(experimental, 'driftbound') === true,
    markdown: textDocument?.hover?.contentFormat?.includes('markdown') ?? true,
    snippets: textDocument?.completion?.completionItem?.snippetSupport === true,
    versionedEdits: workspace?.workspaceEdit?.documentChanges === true,
    lensRefresh: workspace?.codeLens?.refreshSupport === true,
    hintRefresh: workspace?.inlayHint?.refreshSupport === true,
    configuration: workspace?.configuration === true,
    configurationEvents: workspace?.didChangeConfiguration?.dynamicRegistration === true,
    fileEvents: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
    folderEvents: workspace?.workspaceFolders === true,
    progress: window?.workDoneProgress === true,
  };
}

export type Abilities = Readonly<ReturnType<typeof abilitiesOf>>;
