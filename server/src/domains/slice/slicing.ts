/** Builds the graph of a slice from the terms chosen for it. */
import type { IntType, Rounding } from '../../numeric/formats';
import { addForms, atomForm, constantForm, scaleForm } from '../../numeric/linear-form';
import { makeValue, meetValues, type Value } from '../../numeric/value';
import type { Condition, Fork, Path } from '../../terms/path';
import { numberTypeOf } from '../../terms/pointers';
import type { Term } from '../../terms/term';
import { type ForkRule, type Node, type NodeForm, nodesOf, type Rule, type Side, type Slice, type Test } from './graph';
import { conditionsOfSide, type Question, Selection } from './selection';

const SIDE_TYPE: IntType = { kind: 'int', bits: 1, signed: false, name: 'side' };
const EITHER_SIDE = makeValue(0, 1);
const LEAF: Rule = { kind: 'leaf' };

export function sliceFor(question: Question, size: number, rounding: Rounding): Slice {
  const selection = new Selection(question, size);
  const graph = new GraphBuilder(selection, question.path);
  const targets = question.targets.map((term) => graph.nodeOf(term));
  const tests = selection.conditions.map((condition) => graph.testOf(condition));
  const focus = [...targets, ...tests.slice(0, question.doubted.length).flatMap(nodesOf)];
  return { nodes: graph.nodes, targets, focus, tests, isComplete: selection.isComplete, rounding };
}

function forkRule(left: Side, right: Side): ForkRule {
  const onRight = right.tests.flatMap(nodesOf);
  const shared = [...new Set(left.tests.flatMap(nodesOf))].filter((node) => onRight.includes(node));
  return { kind: 'fork', sides: [left, right], shared };
}

function inputsOf(rule: Rule): readonly Node[] {
  switch (rule.kind) {
    case 'leaf':
      return [];
    case 'operation':
      return rule.operands;
    case 'choice':
      return [rule.selector, ...rule.arms];
    case 'fork':
      return [...new Set(rule.sides.flatMap(({ tests }) => tests.flatMap(nodesOf)))];
  }
}

class GraphBuilder {
  readonly nodes: Node[] = [];
  private readonly byTerm = new Map<Term, Node>();
  private readonly twinsByCanonical = new Map<Term, Node[]>();

  constructor(
    private readonly selection: Selection,
    private readonly path: Path,
  ) {}

  nodeOf(term: Term): Node {
    let node = this.byTerm.get(term);
    if (node === undefined) {
      const rule = this.selection.expanded.has(term) ? this.ruleOf(term) : LEAF;
      const fact = this.path.factOn(term);
      node = this.append(term, fact === undefined ? term.value : meetValues(term.value, fact), rule);
      this.byTerm.set(term, node);
    }
    return node;
  }

  testOf(condition: Condition): Test {
    switch (condition.kind) {
      case 'comparison':
        return { ...condition, left: this.nodeOf(condition.left), right: this.nodeOf(condition.right) };
      case 'within':
        return { kind: 'within', node: this.nodeOf(condition.term), value: condition.value };
      case 'fork':
        return { kind: 'within', node: this.nodeOf(condition.fork.selector), value: EITHER_SIDE };
      case 'linear': {
        const { atoms, coefficients, lo, hi } = condition.form;
        const add = (sum: NodeForm, atom: Term, at: number): NodeForm =>
          addForms(sum, scaleForm(atomForm(this.nodeOf(atom)), coefficients[2 * at], coefficients[2 * at + 1]));
        return { kind: 'linear', form: atoms.reduce(add, constantForm<Node>(lo, hi)) };
      }
    }
  }

  private append(term: Term | null, known: Value, rule: Rule): Node {
    const mayRepeat = term !== null && known.lo !== known.hi;
    const twins = (mayRepeat ? this.twinsByCanonical.get(term.canonical) : undefined) ?? [];
    if (mayRepeat) this.twinsByCanonical.set(term.canonical, twins);
    const node: Node = {
      id: this.nodes.length,
      term,
      type: term === null ? SIDE_TYPE : numberTypeOf(term.type),
      isPointer: term?.type.kind === 'pointer',
      known,
      rule,
      inputs: inputsOf(rule),
      users: [],
      twins,
    };
    twins.push(node);
    for (const input of node.inputs) input.users.push(node);
    this.nodes.push(node);
    return node;
  }

  private sideOf(fork: Fork, path: Path): Side {
    return { tests: conditionsOfSide(fork, path).map((condition) => this.testOf(condition)), path };
  }

  private ruleOf(term: Term): Rule {
    const fork = this.selection.forks.get(term);
    if (fork !== undefined) return forkRule(this.sideOf(fork, fork.left), this.sideOf(fork, fork.right));
    const { definition } = term;
    const sources = definition.sources.map((source) => this.nodeOf(source));
    switch (definition.kind) {
      case 'merge':
        return { kind: 'choice', selector: this.nodeOf(definition.fork.selector), first: 0, step: 1, arms: sources };
      case 'select': {
        const { offset, first, step } = definition;
        return { kind: 'choice', selector: this.nodeOf(offset), first, step, arms: sources };
      }
      case 'operation': {
        const { operation } = definition;
        const base = operation.kind === 'libm' ? operation.function.base : null;
        const isExtreme = (base === 'fmin' || base === 'fmax') && !sources.some((source) => source.known.nan);
        return isExtreme
          ? this.extremeRule(base === 'fmin' ? '<=' : '>=', sources)
          : { kind: 'operation', operation, operands: sources };
      }
      default:
        return LEAF;
    }
  }

  /** `fmin(a, b)` is `a <= b ? a : b` where neither is NaN. */
  private extremeRule(operator: '<=' | '>=', arms: readonly Node[]): Rule {
    const [left, right] = arms;
    const side = (holds: boolean): Side => ({
      tests: [{ kind: 'comparison', operator, left, right, holds }],
      path: null,
    });
    const selector = this.append(null, EITHER_SIDE, forkRule(side(true), side(false)));
    return { kind: 'choice', selector, first: 0, step: 1, arms };
  }
}
