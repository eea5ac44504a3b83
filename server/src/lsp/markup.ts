/** Hover text in the form that the client can show. */
import type * as lsp from 'vscode-languageserver';
import type { Hover } from '../analysis/api';
import type { Abilities } from './abilities';

/** Undoes escapes and drops emphasis, outside code. */
function plainText(markdown: string): string {
  return markdown.replace(/(`+)[^]*?\1|\\([^\w\s])|\*+/g, (all, code?: string, escaped?: string) =>
    code ? all : (escaped ?? ''),
  );
}

export function hoverFor({ range, markdown }: Hover, abilities: Abilities): lsp.Hover {
  const contents: lsp.MarkupContent = abilities.markdown
    ? { kind: 'markdown', value: markdown }
    : { kind: 'plaintext', value: plainText(markdown) };
  return { range, contents };
}
