/**
 * A case: some of the runs through a slice, given by a range for each node.
 *
 * A node is live when every such run computes it, without failing. The range of any other node holds only of the
 * runs that do compute it, and may be empty. Nothing but a live node is ever reasoned back from.
 */
import type { Interval } from '../../numeric/interval';
import { clampValue, isEmpty, meetValues, type Value } from '../../numeric/value';
import type { ChoiceRule, Node, Slice, Test } from './graph';

export const LIVE = 1;
/** An input has changed since the node was last computed from its inputs. */
export const FORWARD_DUE = 2;
/** The node or an input has changed since the inputs were last narrowed by it. */
export const BACKWARD_DUE = 4;
/** A fork whose side is known, and whose tests are among the case's. */
export const OPENED = 8;

export class Case {
  private constructor(
    readonly slice: Slice,
    private readonly values: Value[],
    readonly flags: Uint8Array,
    /** How often each node's range has been cut in two on the way here. */
    readonly splits: Uint8Array,
    /** Passed by every run of the case. */
    readonly tests: Test[],
    /** Counts the narrowings of ranges, so that progress can be seen. */
    public changes: number,
  ) {}

  static of(slice: Slice): Case {
    const { nodes } = slice;
    const flags = new Uint8Array(nodes.length).fill(FORWARD_DUE | BACKWARD_DUE);
    const values = nodes.map(({ known }) => known);
    const whole = new Case(slice, values, flags, new Uint8Array(nodes.length), [...slice.tests], 0);
    for (const target of slice.targets) whole.enliven(target);
    return whole;
  }

  copy(): Case {
    const { slice, values, flags, splits, tests, changes } = this;
    return new Case(slice, values.slice(), flags.slice(), splits.slice(), tests.slice(), changes);
  }

  valueOf(node: Node): Value {
    return this.values[node.id];
  }

  isLive(node: Node): boolean {
    return (this.flags[node.id] & LIVE) !== 0;
  }

  get liveNodes(): Node[] {
    return this.slice.nodes.filter((node) => this.isLive(node));
  }

  /** This and the methods below return false when no run is left. */
  enliven(node: Node): boolean {
    if (!this.isLive(node)) {
      this.flags[node.id] |= LIVE | BACKWARD_DUE;
      this.changes++;
    }
    return !isEmpty(this.values[node.id]);
  }

  narrow(node: Node, wanted: Value): boolean {
    const before = this.values[node.id];
    const after = meetValues(before, wanted);
    if (after !== before) {
      this.values[node.id] = after;
      this.flags[node.id] |= BACKWARD_DUE;
      for (const user of node.users) this.flags[user.id] |= FORWARD_DUE | BACKWARD_DUE;
      this.changes++;
    }
    return !isEmpty(after) || !this.isLive(node);
  }

  /** Narrows the numbers of a node to an interval of reals. */
  confine(node: Node, { lo, hi }: Interval): boolean {
    const value = this.values[node.id];
    return (lo <= value.lo && hi >= value.hi) || this.narrow(node, clampValue(value, node.type, lo, hi));
  }

  /** The first and the last arm that the selector's range allows. */
  openArms({ selector, first, step, arms }: ChoiceRule): [number, number] {
    const { lo, hi } = this.values[selector.id];
    return [Math.max(0, Math.ceil((lo - first) / step)), Math.min(arms.length - 1, Math.floor((hi - first) / step))];
  }

  /** The arm that every run takes, if there is one. */
  chosenArm({ selector, first, step, arms }: ChoiceRule): Node | null {
    const { lo, hi } = this.values[selector.id];
    return lo === hi ? (arms[(lo - first) / step] ?? null) : null;
  }
}
