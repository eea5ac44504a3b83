/** The requests about a document. */
import {
  CodeActionKind,
  CompletionItemKind,
  ErrorCodes,
  InsertTextFormat,
  MessageType,
  Position,
  Range,
  ResponseError,
  ShowMessageNotification,
  type CancellationToken,
  type CompletionItem,
  type Connection,
} from 'vscode-languageserver/node';
import { directiveCompletions, directiveHover } from '../analysis/directive-help';
import type { OpenDocument } from './documents';
import { hoverFor } from './markup';
import type { Queries, Query } from './messages';
import { ASSUMPTIONS, PLOT, SHOW_PLOT, type LabelledPlot, type PlotTarget } from './protocol';
import type { Session } from './session';
import { field } from './settings';

function checked<Value>(value: unknown, is: (value: unknown) => value is Value, what: string): Value {
  if (is(value)) return value;
  throw new ResponseError(ErrorCodes.InvalidParams, `The request has no valid ${what}.`);
}

const isString = (value: unknown) => typeof value === 'string';
const positionIn = (params: unknown) => checked(field(params, 'position'), Position.is, 'position');
const rangeIn = (params: unknown) => checked(field(params, 'range'), Range.is, 'range');

function completions(document: OpenDocument, position: Position, snippets: boolean): CompletionItem[] {
  return directiveCompletions(document.line(position), position).map(({ insertText, range, ...item }, index) => ({
    ...item,
    kind: CompletionItemKind.Keyword,
    sortText: String(index).padStart(2, '0'),
    insertTextFormat: snippets ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
    textEdit: { range, newText: snippets ? insertText : insertText.replace(/\$\{\d:(.*?)\}|\$\d/g, '$1') },
  }));
}

function plotInWords({ formula, limit, safeClockText }: LabelledPlot): string {
  return `${formula}. The ${limit.label} is ${limit.value}.${safeClockText ? ` Safe for ${safeClockText}.` : ''}`;
}

/** `session` throws the protocol's error outside the time between `initialize` and `shutdown`. */
export function serveRequests(connection: Connection, session: () => Session): void {
  const documentIn = (params: unknown) =>
    session().document(checked(field(field(params, 'textDocument') ?? params, 'uri'), isString, 'document'));

  function ask<Kind extends keyof Queries>(
    params: unknown,
    kind: Kind,
    given: Queries[Kind]['given'],
    token: CancellationToken,
  ) {
    const document = documentIn(params);
    if (!document || session().isHeld(document)) return null;
    return session().worker.ask({ kind, path: document.path, given } as Query<Kind>, token);
  }

  const plot = (target: unknown, token: CancellationToken) =>
    ask(target, 'plot', checked(field(target, 'id'), isString, 'plot'), token);

  /** Directives need no analysis, so they are explained at once. */
  const lineOwner = (params: unknown) => {
    const document = documentIn(params);
    return document?.scope?.settings.enable === false ? undefined : document;
  };

  connection.onHover((params, token) => {
    const [document, position] = [lineOwner(params), positionIn(params)];
    const help = document && directiveHover(document.line(position), position);
    return help ? hoverFor(help, session().abilities) : ask(params, 'hover', position, token);
  });

  connection.onCompletion((params) => {
    const [document, position] = [lineOwner(params), positionIn(params)];
    return document ? completions(document, position, session().abilities.snippets) : null;
  });

  connection.onCodeLens((params, token) => ask(params, 'lenses', null, token));

  connection.languages.inlayHint.on((params, token) => ask(params, 'hints', rangeIn(params), token));

  connection.onCodeAction((params, token) => {
    const range = rangeIn(params);
    const { only, diagnostics = [] } = params.context ?? {};
    if (only && !only.some((kind) => kind === CodeActionKind.QuickFix || kind === CodeActionKind.Empty)) return [];
    return ask(
      params,
      'fixes',
      { range, atDiagnostic: diagnostics.some((each) => each.source === 'driftbound') },
      token,
    );
  });

  connection.onRequest(PLOT, (target: PlotTarget, token: CancellationToken) => plot(target, token));

  connection.onRequest(ASSUMPTIONS, (params: unknown, token: CancellationToken) =>
    ask(params, 'assumptions', null, token),
  );

  // An editor that cannot draw the plot is told what it shows.
  connection.onExecuteCommand(async (params, token) => {
    checked(field(params, 'command'), (command) => command === SHOW_PLOT, 'command');
    const found = await plot(params.arguments?.at(0), token);
    const message = found ? plotInWords(found) : 'The variable no longer grows with the clock.';
    await connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message });
    return null;
  });
}
