/** The connection to the language server. */
import { extensions, Uri, type Diagnostic, type ExtensionContext, type OutputChannel } from 'vscode';
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  TransportKind,
  type Middleware,
} from 'vscode-languageclient/node';

export const EXPLAIN = 'driftbound.explain';

/** Other schemes hold old versions of files, as in a diff. VS Code takes every `.h` file for C++. */
export const DOCUMENTS = [
  ...['file', 'untitled'].flatMap((scheme) => ['c', 'drift'].map((language) => ({ scheme, language }))),
  { scheme: 'file', language: 'cpp', pattern: '**/*.h' },
  { scheme: 'file', pattern: '**/driftbound.json' },
];

/** Extensions that report C's syntax errors themselves. */
const NEIGHBOURS = ['ms-vscode.cpptools', 'llvm-vs-code-extensions.vscode-clangd'];

/** Only the editor knows what `auto` means. */
function resolved(section: { syntaxErrors?: string } | null): object | null {
  if (section?.syntaxErrors !== 'auto') return section;
  return { ...section, syntaxErrors: NEIGHBOURS.some((id) => extensions.getExtension(id)) ? 'quiet' : 'all' };
}

/** The server links to the manual's file, which VS Code would open as source, at its top. */
function linkToPreview(diagnostic: Diagnostic): void {
  if (typeof diagnostic.code !== 'object') return;
  const query = JSON.stringify([diagnostic.code.value]);
  diagnostic.code.target = Uri.from({ scheme: 'command', path: EXPLAIN, query });
}

const middleware: Middleware = {
  workspace: {
    async configuration(params, token, next) {
      const sections = await next(params, token);
      return Array.isArray(sections) ? sections.map(resolved) : sections;
    },
  },
  handleDiagnostics(uri, diagnostics, next) {
    diagnostics.forEach(linkToPreview);
    next(uri, diagnostics);
  },
};

export function createClient(context: ExtensionContext, outputChannel: OutputChannel): LanguageClient {
  const server = {
    module: context.asAbsolutePath('dist/driftbound.js'),
    args: ['lsp'],
    transport: TransportKind.stdio,
  };
  const client = new LanguageClient('driftbound', 'Driftbound', server, {
    documentSelector: DOCUMENTS,
    outputChannel,
    middleware,
  });
  client.registerFeature({
    fillClientCapabilities: (capabilities) => Object.assign(capabilities, { experimental: { driftbound: true } }),
    initialize() {},
    getState: () => ({ kind: 'static' }),
    clear() {},
  });
  const askAgain = () => client.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
  context.subscriptions.push(extensions.onDidChange(() => client.isRunning() && askAgain()));
  return client;
}
