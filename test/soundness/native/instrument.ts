/** Rewrites a program so that it reports its values, its ticks and its first run-time error to runtime.c. */
import { Expressions, objectOfType, type Scope, type Signature } from './expressions';
import { Probes, type Observer, type Probe } from './probes';
import { isName, spell, TICK, Tokens, type Token } from './tokens';

export interface Instrumented {
  readonly code: string;
  /** The function that makes one run. */
  readonly entry: string;
  readonly probes: readonly Probe[];
}

function withoutStorage(tokens: readonly Token[]): string {
  return spell(tokens.filter(({ written }) => !['static', 'extern', 'inline', 'volatile'].includes(written)));
}

class Instrumenter implements Scope {
  readonly functions = new Map<string, Signature>();
  readonly volatiles = new Map<string, string>();
  private readonly tokens: Tokens;
  private readonly probes: Probes;
  private readonly expressions: Expressions;
  private readonly inputs: string[] = [];
  private readonly exported: string[] = [];
  private readonly writesTicks: boolean;
  private current = '';
  private loopDepth = 0;

  constructor(
    private readonly source: string,
    private readonly suffix: string,
    observer: Observer,
  ) {
    this.tokens = new Tokens(source, suffix);
    this.probes = new Probes(observer, suffix);
    this.expressions = new Expressions(this.tokens, this.probes, this);
    this.writesTicks = this.tokens.all.some(({ written }) => written === TICK);
  }

  input(name: string, type: string): string {
    if (type === 'void') return '(void)0';
    if (!this.inputs.includes(name)) this.inputs.push(name);
    const range = this.source.split(`driftbound: input ${name} in [`)[1]?.split(']')[0] ?? '-INFINITY, INFINITY';
    return `INPUT(${this.inputs.indexOf(name)}, ${type}, ${range})`;
  }

  program(): Instrumented {
    const parts = [];
    while (!this.tokens.done) parts.push(this.external());
    const entry = `run${this.suffix}`;
    const tasks = this.exported.map((name, index) => `case ${index}: ${name}${this.suffix}(); break;`);
    const body = this.functions.has('main')
      ? `main${this.suffix}();`
      : `for (;; tick()) switch (choose(${tasks.length})) { ${tasks.join(' ')} }`;
    return {
      code: `${parts.join('\n')}\nstatic void ${entry}_(void) { ${body} }\n`,
      entry: `${entry}_`,
      probes: this.probes.all,
    };
  }

  private external(): string {
    const { tokens } = this;
    if (tokens.peek().startsWith('#')) return tokens.next().text;
    const first = tokens.position;
    const head = tokens.until(';', '=', '(');
    if (head[0]?.written === 'typedef' || tokens.peek() !== '(' || tokens.peek(1) === '*') {
      tokens.position = first;
      return this.passive();
    }
    const result = withoutStorage(head.slice(0, -1));
    let name = head.at(-1).written;
    this.signature(name, result);
    while (tokens.accept(',')) this.signature((name = tokens.next().written), result);
    const header = spell(tokens.all.slice(first, tokens.position));
    if (tokens.accept(';')) return `${header};`;
    this.functions.get(name).defined = true;
    if (head[0].written !== 'static') this.exported.push(name);
    this.current = name;
    return this.inBlock(() => {
      this.declare(tokens.all.slice(first, tokens.position));
      return `${header} ${this.statement()}`;
    });
  }

  private inBlock(read: () => string): string {
    this.probes.scopes.push([]);
    const code = read();
    this.probes.scopes.pop();
    return code;
  }

  /** Spells the words of a declaration, and takes their names into the present block. */
  private declare(words: readonly Token[]): string {
    this.probes.scopes.at(-1).push(...words.map(({ written }) => written));
    return spell(words);
  }

  /** A function that is declared `extern` is an input. */
  private signature(name: string, result: string): void {
    const { tokens } = this;
    const parameters = [];
    do {
      tokens.next();
      const parameter = tokens.until(',', ')');
      const simple = parameter.length > 1 && parameter.every(({ written }) => /^\w+$/.test(written));
      parameters.push(simple && isName(parameter.at(-1).written) ? spell(parameter.slice(0, -1)) : null);
    } while (tokens.peek() === ',');
    tokens.expect(')');
    this.functions.set(name, {
      result,
      parameters,
      defined: !new RegExp(`extern [^;]*\\b${name}\\(`).test(this.source),
    });
  }

  /** A declaration that computes nothing while the program runs. */
  private passive(): string {
    const words = [...this.tokens.until(';'), this.tokens.next()];
    const name = words.findLast(({ written }, index) => isName(written) && words[index - 1]?.written !== '[');
    if (words[0].written === 'typedef') {
      const pointer = words.findIndex(({ written }, index) => written === '(' && words[index + 1].written === '*');
      this.tokens.typeNames.add((pointer >= 0 && words.at(-2).written === ')' ? words[pointer + 2] : name).written);
    }
    if (words[0].written === 'volatile' && words.length === 4) this.volatiles.set(name.written, words[1].text);
    return this.declare(words);
  }

  private declaration(): string {
    const { tokens, expressions, probes } = this;
    if (['static', 'typedef'].includes(tokens.peek())) return this.passive();
    let code = '';
    do {
      code += this.declare(tokens.until('=', ',', ';'));
      const name = tokens.previous;
      if (tokens.accept('=')) {
        const isScalar = tokens.peek() !== '{' && isName(name.written);
        code += ` = ${isScalar ? expressions.convert(name.text, expressions.assignment()) : expressions.initialiser()}`;
        const seen = probes.see('stored', name, name.text);
        if (isScalar && seen !== name.text) code += `, *after${name.start} = (${seen}, (void *)0)`;
      }
      code += tokens.next().text;
    } while (tokens.previous.written === ',');
    return code;
  }

  private parenthesised(): string {
    this.tokens.expect('(');
    return this.ended(')');
  }

  private ended(end: string): string {
    const code = this.tokens.peek() === end ? '' : this.expressions.full().code;
    this.tokens.expect(end);
    return code;
  }

  private statement(): string {
    const { tokens } = this;
    if (tokens.atType()) return this.declaration();
    if (isName(tokens.peek()) && tokens.peek(1) === ':')
      return `${tokens.next().text}${tokens.next().text} ${this.statement()}`;
    const { written } = tokens.next();
    switch (written) {
      case TICK:
        return 'tick();';
      case '{':
        return this.inBlock(() => {
          const statements = [];
          while (!tokens.accept('}')) statements.push(this.statement());
          return `{\n${statements.join('\n')}\n}`;
        });
      case 'if':
        return `if (${this.parenthesised()}) ${this.statement()}${tokens.accept('else') ? ` else ${this.statement()}` : ''}`;
      case 'switch':
        return `switch (${this.parenthesised()}) ${this.statement()}`;
      case 'case':
      case 'default':
        return `${written} ${spell(tokens.until(':'))}${tokens.next().text} ;`;
      case 'while':
        return this.loop(';', this.parenthesised(), '');
      case 'for':
        tokens.expect('(');
        return this.inBlock(() =>
          this.loop(tokens.atType() ? this.declaration() : `${this.ended(';')};`, this.ended(';'), this.ended(')')),
        );
      case 'do':
        return `do ${this.loopBody()} ${tokens.next().text} (spend(), ${this.parenthesised()})${tokens.next().text}`;
      case 'goto':
      case 'break':
      case 'continue':
        return `{ spend(); ${written} ${spell(tokens.until(';'))}${tokens.next().text} }`;
      case 'return':
        return tokens.accept(';') ? 'return;' : this.result();
      default:
        tokens.position--;
        return `${this.ended(';')};`;
    }
  }

  private result(): string {
    const type = objectOfType(this.functions.get(this.current).result);
    return `return ${this.expressions.convert(type, this.expressions.full())}${this.tokens.next().text}`;
  }

  private loop(start: string, condition: string, advance: string): string {
    const endless = ['', '1', 'true'].includes(condition);
    const outermost = this.current === 'main' && this.loopDepth === 0 && !this.writesTicks;
    const turn = outermost ? (endless ? 'tick()' : 'count_turn()') : 'spend()';
    return `for (${start} ${condition}; ${[advance, turn].filter(Boolean).join(', ')}) ${this.loopBody()}`;
  }

  private loopBody(): string {
    this.loopDepth++;
    const body = this.statement();
    this.loopDepth--;
    return body;
  }
}

export function instrument(source: string, suffix: string, observer: Observer): Instrumented {
  return new Instrumenter(source, suffix, observer).program();
}
