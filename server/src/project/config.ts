/** Reads `driftbound.json`. What is wrong is reported and left out; the rest still applies. */
import { dirname } from 'node:path';
import type { CompileRequest, InsertedDirective, TargetName } from '../c/sources';
import { checkFindingKinds, parseSetting, quoted, type Setting, type SettingName } from '../ir/directives';
import type { Written, WrittenSettings } from '../ir/program';
import type { Problem, Span } from '../ir/source';
import { JsonReader, type Node } from './json-reader';
import { resolveWritten } from './paths';
import type { ConfiguredIgnore, ConfiguredName, TextEdit } from './project';

// prettier-ignore
export const CONFIG_KEYS = [
  '$schema', 'version', 'sources', 'include', 'defines', 'forced-includes', 'compile-commands', 'entry', 'init', 'step',
  'max-clock', 'tick-rate', 'rounding', 'target', 'input', 'ignore', 'tick', 'assume', 'assert',
] as const;

const VERSION = 1;

/** Paths are absolute, except the patterns of `sources`. */
export interface Config {
  readonly file: string;
  readonly sources: readonly Written<string>[] | null;
  readonly includePaths: readonly Written<string>[];
  readonly defines: readonly string[];
  readonly forcedIncludes: readonly string[];
  readonly database: Written<string> | null;
  readonly entry: ConfiguredName | null;
  readonly init: readonly ConfiguredName[];
  readonly step: readonly ConfiguredName[];
  readonly settings: WrittenSettings;
  readonly target: TargetName | null;
  readonly inputs: CompileRequest['inputs'];
  readonly ignores: readonly ConfiguredIgnore[];
  readonly statements: readonly Written<InsertedDirective>[];
  readonly problems: readonly Problem[];
}

type Values = Partial<Record<(typeof CONFIG_KEYS)[number], Node>>;

class ConfigReader extends JsonReader {
  read(): Config {
    const values: Values = this.root
      ? this.object(this.root, CONFIG_KEYS, 'The configuration must be an object: { "sources": ["src/*.c"] }.')
      : {};
    this.checkConsistency(values);
    return {
      file: this.file,
      sources: values.sources ? this.strings(values.sources, 'sources') : null,
      includePaths: this.strings(values.include, 'include').map((folder) => this.resolved(folder)),
      defines: this.defines(values.defines),
      forcedIncludes: this.strings(values['forced-includes'], 'forced-includes').map(
        (file) => this.resolved(file).value,
      ),
      database: this.path(values['compile-commands'], 'compile-commands'),
      entry: this.functionName(values.entry, 'entry'),
      init: this.items(values.init).flatMap((node) => this.functionName(node, 'init') ?? []),
      step: this.items(values.step).flatMap((node) => this.functionName(node, 'step') ?? []),
      ...this.settings(values),
      inputs: this.inputs(values.input),
      ignores: this.items(values.ignore).flatMap((node) => this.ignore(node) ?? []),
      statements: (['assume', 'assert', 'tick'] as const).flatMap((kind) =>
        this.items(values[kind]).flatMap((node) => this.statement(kind, node) ?? []),
      ),
      problems: this.problems.sort((a, b) => a.span.start - b.span.start),
    };
  }

  private checkConsistency({ version, entry, init, step }: Values): void {
    if (version && version.value !== VERSION) {
      this.reject(
        version,
        `This Driftbound reads version ${VERSION} of the configuration, not ${this.shown(version)}.`,
      );
    }
    if (entry && (step ?? init)) this.reject(entry, 'Give either `entry`, or `init` and `step`, not both.');
    else if (init && this.items(init).length > 0 && this.items(step).length === 0)
      this.reject(init, '`init` needs `step`: the function that is called at each tick.');
  }

  private resolved({ value, span }: Written<string>): Written<string> {
    return { value: resolveWritten(dirname(this.file), value), span };
  }

  private path(node: Node | undefined, key: string): Written<string> | null {
    const written = this.string(node, key);
    return written && this.resolved(written);
  }

  private functionName(node: Node | undefined, key: string): ConfiguredName | null {
    const written = this.string(node, key);
    return written && { name: written.value.replace(/\(\)$/, ''), span: written.span };
  }

  /** `["NAME=VALUE"]`, or `{ "NAME": VALUE }`. */
  private defines(node: Node | undefined): string[] {
    const valid = (definition: string, at: Node) => {
      if (/^[\p{L}_$][\p{L}\w$]*(\([^)]*\))?(=|$)/u.test(definition)) return [definition];
      this.reject(at, `The definition ${quoted(definition)} is not NAME, NAME=VALUE or NAME(a)=VALUE.`);
      return [];
    };
    if (node?.type !== 'object') {
      return this.items(node).flatMap((item) =>
        this.strings(item, 'defines').flatMap(({ value }) => valid(value, item)),
      );
    }
    return this.entries(node).flatMap(([name, value]) => {
      if (value.type === 'string' || value.type === 'number')
        return valid(`${name.value}=${this.scalar(value)}`, value);
      if (value.type === 'boolean') return valid(`${name.value}=${Number(value.value)}`, value);
      this.reject(value, `A macro's value is text, a number, true or false, not ${this.shown(value)}.`);
      return [];
    });
  }

  private settings(values: Values): Pick<Config, 'settings' | 'target'> {
    const read = <Name extends SettingName, Value>(
      name: Name,
      pick: (setting: Extract<Setting, { kind: Name }>) => Value,
    ) => {
      const node = values[name];
      if (!node) return undefined;
      const setting = parseSetting(name, this.scalar(node));
      if (setting.kind !== 'mistake')
        return { value: pick(setting as Extract<Setting, { kind: Name }>), span: this.span(node) };
      this.reject(node, setting.message.replace(/`(max-clock|tick-rate|rounding|target) ([^`]+)`/g, '`"$1": "$2"`'));
      return undefined;
    };
    const maxClock = read('max-clock', ({ limit }) => limit);
    const tickRate = read('tick-rate', ({ hertz }) => hertz);
    const rounding = read('rounding', (setting) => setting.rounding);
    return {
      settings: { ...(maxClock && { maxClock }), ...(tickRate && { tickRate }), ...(rounding && { rounding }) },
      target: read('target', ({ name }) => name)?.value ?? null,
    };
  }

  /** `{ "gyro()": [-2000, 2000] }`, or `["gyro() in [-2000, 2000]"]`. */
  private inputs(node: Node | undefined): Config['inputs'] {
    if (node?.type !== 'object')
      return this.strings(node, 'input').map(({ value, span }) => ({ text: value, ...span }));
    return this.entries(node).flatMap(([subject, range]) => {
      const bounds = range.type === 'array' ? this.items(range) : [];
      if (bounds.length === 2 && bounds.every(({ type }) => type === 'number' || type === 'string')) {
        const text = `${subject.value} in [${bounds.map((bound) => this.scalar(bound)).join(', ')}]`;
        return [{ text, ...subject.span, end: this.span(range).end }];
      }
      this.reject(range, 'A range is [LOW, HIGH]. Each bound is a number, or a constant expression in double quotes.');
      return [];
    });
  }

  private line(node: Node | undefined): number | null {
    if (!node) return null;
    if (Number.isSafeInteger(node.value) && node.value > 0) return Number(node.value);
    this.reject(node, `\`line\` takes a whole number from 1, not ${this.shown(node)}.`);
    return null;
  }

  /** An entry with any fault is dropped, since it would hide more than was meant. */
  private ignore(node: Node): ConfiguredIgnore | null {
    const faults = this.faultCount;
    const example = 'An `ignore` is an object: { "kind": "int-overflow", "function": "crc32", "reason": "…" }.';
    const values = this.object(node, ['kind', 'file', 'function', 'line', 'reason'], example);
    const ignore = {
      kinds: this.strings(values.kind, 'kind').map(({ value }) => value),
      reason: values.reason ? this.scalar(values.reason) : '',
      file: this.path(values.file, 'file')?.value ?? null,
      function: this.functionName(values.function, 'function')?.name ?? null,
      line: this.line(values.line),
      span: this.span(node),
    };
    if (this.faultCount > faults) return null;
    if (ignore.kinds.length === 0) this.reject(node, example);
    else if (values.line && !values.file) this.reject(values.line, '`line` needs `file`.');
    const mistake = ignore.kinds.length > 0 && checkFindingKinds(ignore.kinds);
    if (mistake) this.reject(values.kind ?? node, mistake.message);
    return this.faultCount > faults ? null : ignore;
  }

  private statement(kind: 'tick' | 'assume' | 'assert', node: Node): Written<InsertedDirective> | null {
    const faults = this.faultCount;
    const example = `\`${kind}\` takes objects such as { "file": "main.c", "line": 12${kind === 'tick' ? '' : ', "condition": "x > 0"'} }.`;
    const values = this.object(node, kind === 'tick' ? ['file', 'line'] : ['file', 'line', 'condition'], example);
    const [file, line] = [this.path(values.file, 'file'), this.line(values.line)];
    const condition = kind === 'tick' ? '' : this.string(values.condition, 'condition')?.value;
    if (file && line !== null && condition !== undefined) {
      return { value: { text: `${kind} ${condition}`.trimEnd(), file: file.value, line }, span: this.span(node) };
    }
    if (this.faultCount === faults) this.reject(node, example);
    return null;
  }
}

export function parseConfig(file: string, text: string): Config {
  return new ConfigReader(file, text).read();
}

/** Sets `max-clock` and keeps all else, comments included. Null if the file holds something other than an object. */
export function editMaxClock(file: string, text: string, ticks: number): TextEdit | null {
  const json = new JsonReader(file, text);
  const at = (offset: number): Span => ({ file, start: offset, end: offset });
  const property = `"max-clock": ${ticks}`;
  const { root } = json;
  if (!root) return { span: at(0), text: `{ ${property} }\n` };
  if (root.type !== 'object') return null;
  const entries = json.entries(root);
  const present = entries.find(([key]) => key.value === 'max-clock');
  if (present) return { span: json.span(present[1]), text: String(ticks) };
  // Going first needs no care for a comma or a comment after the last key.
  const opening = root.offset + 1;
  const [, lineBreak = ' '] = /^[ \t]*(\r?\n[ \t]*)/.exec(text.slice(opening)) ?? [];
  return { span: at(opening), text: lineBreak + property + (entries.length > 0 ? ',' : ' ') };
}
