/** Makes one program of many units. */
import { basename } from 'node:path';
import type { Body } from '../../ir/code';
import { quoted } from '../../ir/directives';
import type { FunctionDeclaration, FunctionDefinition, Global, Program, RegisterInput } from '../../ir/program';
import type { Problem, Span } from '../../ir/source';
import type { CompileRequest } from '../sources';
import { type Candidate, DECLARED, STRONG, TENTATIVE, type UnitSummary } from '../unit/summary';
import { type BoundedSubject, gatherIgnores, gatherInputs, gatherSettings } from './directives';
import { sameData } from './same-data';

const VECTOR_NAME = /_IRQHandler$|^__vector_\d+$|^(NMI|\w+Fault|MemManage|SVC|DebugMon|PendSV|SysTick)_Handler$/;

/** CMSIS names handlers so. Ordinary code does too, but then calls them itself; and two of CMSIS's are no interrupts. */
function isNamedAsHandler({ name, key, body, exported }: FunctionDefinition, units: readonly UnitSummary[]): boolean {
  if ((!name.endsWith('Handler') && !name.startsWith('__vector_')) || body.parameterCount > 0 || body.result !== null)
    return false;
  if (VECTOR_NAME.test(name)) return true;
  return exported && /(?<!^Reset|^Error)_Handler$/.test(name) && !units.some(({ called }) => called.has(key));
}

function strongest<Value extends { readonly key: string; readonly name: string }>(
  lists: readonly (readonly Candidate<Value>[])[],
  spanOf: (value: Value) => Span,
  isLarger: (value: Value, than: Value) => boolean,
  problems: Problem[],
): Map<string, Value> {
  const chosen = new Map<string, Value>();
  const strengths = new Map<Value, number>();
  for (const list of lists) {
    for (const { value, strength } of list) {
      const rival = chosen.get(value.key);
      if (rival && strengths.size === 0) for (const each of lists.flat()) strengths.set(each.value, each.strength);
      const against = rival ? (strengths.get(rival) ?? DECLARED) : -1;
      const merges = rival && strength === against && (strength === DECLARED || strength === TENTATIVE);
      if (strength > against || (merges && isLarger(value, rival))) {
        chosen.set(value.key, value);
      } else if (rival && strength === STRONG && !sameData(spanOf(value), spanOf(rival))) {
        const message = `${quoted(value.name)} is also defined in ${basename(spanOf(rival).file)}, and only that definition is analysed.`;
        problems.push({ span: spanOf(value), code: 'link', message });
      }
    }
  }
  return chosen;
}

function withParameterInputs(body: Body, index: number, { subject, ranges }: BoundedSubject): Body {
  if (index >= body.parameterCount) return body;
  const bounded = subject.kind === 'parameter' ? { inputs: ranges } : { pointeeInputs: ranges };
  return { ...body, locals: body.locals.with(index, { ...body.locals[index], ...bounded }) };
}

function distinct(problems: readonly Problem[]): Problem[] {
  const identity = ({ span, message, code }: Problem) =>
    code === 'missing-header' ? message : `${span.start} ${span.file} ${message}`;
  const seen = new Set<string>();
  return problems.filter((problem) => !seen.has(identity(problem)) && seen.add(identity(problem)));
}

/** The engine knows what is unchanged by its identity, so what equals a part of the last program is that part. */
export class Linker {
  private last: Program | null = null;
  /** From a part that was made anew to the equal one that the program holds, to spare comparing them again. */
  private readonly standIns = new WeakMap<object, object>();

  link(units: readonly UnitSummary[], request: CompileRequest): Program {
    const problems = units.flatMap((unit) => unit.problems);
    const functions = strongest(
      units.map((unit) => unit.functions),
      (each) => each.nameSpan,
      () => false,
      problems,
    );
    const isLarger = (value: Global, than: Global) => value.layout.bits > than.layout.bits;
    const globals = strongest(
      units.map((unit) => unit.globals),
      (each) => each.span,
      isLarger,
      problems,
    );
    const declarations = new Map<string, FunctionDeclaration>();
    for (const unit of units) {
      for (const [key, declaration] of unit.declarations)
        if (!declarations.has(key)) declarations.set(key, declaration);
    }
    let registers: readonly RegisterInput[] = [];
    for (const bounded of gatherInputs(units, request, problems)) {
      const { subject, ranges } = bounded;
      const update = <Value>(map: Map<string, Value>, key: string, change: (value: Value) => Partial<Value>) => {
        const value = map.get(key);
        if (value) map.set(key, { ...value, ...change(value) });
      };
      if (subject.kind === 'register') registers = ranges;
      else if ('index' in subject)
        update(functions, subject.key, ({ body }) => ({ body: withParameterInputs(body, subject.index, bounded) }));
      else if (subject.kind === 'global') update(globals, subject.key, () => ({ inputs: ranges }));
      else update(declarations, subject.key, () => ({ input: { low: ranges[0].low, high: ranges[0].high } }));
    }
    for (const each of functions.values()) {
      if (!each.interruptHandler && isNamedAsHandler(each, units))
        functions.set(each.key, { ...each, interruptHandler: true });
    }
    const settings = gatherSettings(units, problems);
    if (this.last) {
      this.keepIdentities(this.last, functions, globals);
      registers = this.kept(this.last.registers, registers);
    }
    this.last = {
      functions,
      declarations,
      globals,
      registers,
      settings,
      ignores: gatherIgnores(units),
      problems: distinct(problems),
    };
    return this.last;
  }

  private keepIdentities(
    last: Program,
    functions: Map<string, FunctionDefinition>,
    globals: Map<string, Global>,
  ): void {
    for (const each of functions.values()) {
      const body = this.kept(last.functions.get(each.key)?.body, each.body);
      if (body !== each.body) functions.set(each.key, { ...each, body });
    }
    for (const each of globals.values()) {
      const old = last.globals.get(each.key);
      if (!old) continue;
      const layout = this.kept(old.layout, each.layout);
      const initialisers = each.initialisers && this.kept(old.initialisers, each.initialisers);
      const inputs = this.kept(old.inputs, each.inputs);
      if (layout !== each.layout || initialisers !== each.initialisers || inputs !== each.inputs) {
        globals.set(each.key, { ...each, layout, initialisers, inputs });
      }
    }
  }

  private kept<Part extends object>(old: Part | null | undefined, made: Part): Part {
    if (!old || old === made) return made;
    if (this.standIns.get(made) !== old && !sameData(old, made)) return made;
    this.standIns.set(made, old);
    return old;
  }
}
