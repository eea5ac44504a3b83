/** The macros defined at one point of a unit. */
import { lex } from './lexer';
import { type Macro, parseMacro } from './macro';

/** A definition as after `#define`, or null if it is not valid. Its tokens' places are never shown. */
export function macroFromText(text: string): Macro | null {
  const { tokens } = lex(text.replace(/[\r\n]/g, ' '), '');
  return tokens.at(0)?.kind === 'identifier' ? parseMacro(tokens, () => undefined) : null;
}

const UNDERSCORE = 95;

export class MacroTable {
  /** Null marks a macro that was undefined. */
  private readonly macros = new Map<string, Macro | null>();

  /** `predefined` gives definitions by name. They all start with `_`, and are parsed only if used, for a quick start. */
  constructor(private readonly predefined: ReadonlyMap<string, string>) {}

  get(name: string): Macro | null {
    const macro = this.macros.get(name);
    if (macro !== undefined || name.charCodeAt(0) !== UNDERSCORE) return macro ?? null;
    const definition = this.predefined.get(name);
    if (definition === undefined) return null;
    const parsed = macroFromText(definition);
    this.macros.set(name, parsed);
    return parsed;
  }

  has(name: string): boolean {
    return this.get(name) !== null;
  }

  define(macro: Macro): void {
    this.macros.set(macro.name, macro);
  }

  undefine(name: string): void {
    this.macros.set(name, null);
  }
}
