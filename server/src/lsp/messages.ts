/** What the thread that speaks LSP and the thread that analyses say to each other. */
import type * as lsp from 'vscode-languageserver';
import type { Progress } from '../analysis/api';
import type { Abilities } from './abilities';
import type { Splice } from './moves';
import type { LabelledPlot, Status } from './protocol';
import type { Settings } from './settings';

export interface DocumentText {
  readonly uri: string;
  /** Absolute; made up for a buffer that has no file. */
  readonly path: string;
  readonly languageId: string;
  readonly version: number;
  readonly text: string;
}

export interface Scope {
  readonly settings: Settings;
  /** The workspace folder that holds the document. */
  readonly folder: string | null;
}

/** Each kind of question, with what it is given and its answer. */
export interface Queries {
  hover: { given: lsp.Position; answer: lsp.Hover };
  lenses: { given: null; answer: lsp.CodeLens[] };
  hints: { given: lsp.Range; answer: lsp.InlayHint[] };
  fixes: { given: { range: lsp.Range; atDiagnostic: boolean }; answer: lsp.CodeAction[] };
  plot: { given: string; answer: LabelledPlot };
  assumptions: { given: null; answer: { location: lsp.Location; message: string }[] };
}

export type Query<Kind extends keyof Queries = keyof Queries> = {
  [Each in Kind]: { readonly kind: Each; readonly path: string; readonly given: Queries[Each]['given'] };
}[Kind];

export type ToWorker =
  | { readonly kind: 'start'; readonly abilities: Abilities }
  | { readonly kind: 'open'; readonly document: DocumentText }
  /** A document is not analysed before this. */
  | { readonly kind: 'configure'; readonly path: string; readonly scope: Scope }
  | { readonly kind: 'edit'; readonly path: string; readonly version: number; readonly splices: readonly Splice[] }
  | { readonly kind: 'close'; readonly path: string }
  | { readonly kind: 'disk'; readonly changed: readonly string[]; readonly createdOrDeleted: readonly string[] }
  /** Any file may have changed. */
  | { readonly kind: 'rescan' }
  | { readonly kind: 'ask'; readonly id: number; readonly query: Query }
  | { readonly kind: 'withdraw'; readonly id: number };

export type FromWorker =
  | {
      readonly kind: 'diagnostics';
      readonly uri: string;
      readonly diagnostics: lsp.Diagnostic[];
      /** Of the text that the ranges refer to, if the document is open. */
      readonly version: number | undefined;
      /** Some were found in an earlier text, and only moved. */
      readonly stale: boolean;
    }
  | { readonly kind: 'status'; readonly status: Status }
  /** The documents for which work has begun; they take the blame if the thread dies. */
  | { readonly kind: 'busy'; readonly uris: readonly string[] }
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'idle' }
  /** Lenses and hints that the client holds may be out of date. */
  | { readonly kind: 'refresh' }
  | { readonly kind: 'answer'; readonly id: number; readonly answer: unknown }
  | { readonly kind: 'log'; readonly level: 'log' | 'error'; readonly text: string };

export type Post = (message: FromWorker) => void;
