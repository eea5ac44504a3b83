/** The places in an instrumented program at which something is checked or recorded. */
import type { Constraint } from '../../../server/src/engine/contract';
import { rename } from './tokens';

export interface Extent {
  readonly start: number;
  readonly end: number;
  readonly line: number;
}

/** One extent can stand for several values: in `x += 1`, `x` is both loaded and stored. */
export type Role =
  'load' | 'operation' | 'cast' | 'call' | 'stored' | 'conversion' | 'access' | 'assertion' | 'constraint';

export interface Probe extends Extent {
  readonly role: Role;
  readonly constraint?: Constraint;
}

export interface Interest {
  readonly constraints: readonly Constraint[];
  /** Record magnitudes clock by clock. */
  readonly timed: boolean;
}

/** Null where the value need not be recorded. Failures are looked for everywhere. */
export type Observer = (role: Role, extent: Extent) => Interest | null;

/** As in hooks.h. */
const [LINE_SHIFT, TIMED_SHIFT, LEFT_SHIFT, RIGHT_SHIFT] = [15n, 30n, 31n, 46n];
const MOST_PROBES = 2 ** 15;

export class Probes {
  /** By number; 0 stands for none. */
  readonly all: Probe[] = [null];

  /** The names declared in each open block, outermost first. */
  readonly scopes: string[][] = [[]];

  constructor(
    private readonly observer: Observer,
    private readonly suffix: string,
  ) {}

  /** Adds a probe, and spells the word that describes it to the runtime. `products` are its operands that may be fused. */
  add(role: Role, extent: Extent, products = [0, 0], constraint?: Constraint): { id: number; word: string } {
    const id = this.all.push({ role, start: extent.start, end: extent.end, line: extent.line, constraint }) - 1;
    if (id >= MOST_PROBES || extent.line >= MOST_PROBES) throw new Error('The program is too large for the harness.');
    const timed = this.observer(role, extent)?.timed ?? false;
    const [left, right] = products.map(BigInt);
    const word =
      BigInt(id) |
      (BigInt(extent.line) << LINE_SHIFT) |
      (BigInt(timed) << TIMED_SHIFT) |
      (left << LEFT_SHIFT) |
      (right << RIGHT_SHIFT);
    return { id, word: `${word}L` };
  }

  /** Records the value of `code`, if it is wanted. */
  see(role: Role, extent: Extent, code: string): string {
    if (!this.observer(role, extent)) return code;
    return this.relate(role, extent, `SEE(${this.add(role, extent).word}, (${code}))`);
  }

  /** Records the sums that the constraints bound, just after `code`. */
  relate(role: Role, extent: Extent, code: string): string {
    const isVisible = ({ name }) => this.scopes.some((names) => names.includes(/\w+/.exec(name)[0]));
    const constraints = this.observer(role, extent)?.constraints.filter(({ terms }) => terms.every(isVisible)) ?? [];
    const sums = constraints.map((constraint) => {
      const terms = constraint.terms.map(
        ({ name, coefficient }) => `, ${coefficient.toExponential()}, (long double)(${rename(name, this.suffix)})`,
      );
      return `relate(${this.add('constraint', extent, [0, 0], constraint).word}, ${terms.length}${terms.join('')})`;
    });
    return sums.length > 0 ? `THEN((${code}), (${sums.join(', ')}))` : code;
  }
}
