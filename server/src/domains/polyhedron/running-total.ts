/**
 * The invariant of a moving sum: total − Σ entries keeps its first value, since a turn takes from the total what it
 * takes from the buffer. It is one equality, but on too many variables for the convex hull to find.
 */
import { includes, type Interval } from '../../numeric/interval';
import {
  addScaled,
  type Atom,
  constantForm,
  evaluateForm,
  type LinearForm,
  negateForm,
  shiftForm,
  subtractForms,
} from '../../numeric/linear-form';
import { Path } from '../../terms/path';
import { isFinite, valueOf } from '../../terms/ranges';
import type { PackInvariant } from '../packs/pack-domain';
import { byAssignment } from '../partition/assignments';
import { Search } from '../partition/search';
import type { Snapshot } from '../refinement';
import { Relaxation } from '../slice/relaxation';
import { View } from '../slice/view';
import type { Workbench } from '../workbench';

/** Each entry is a case as long as the buffer, so the cost grows with the square. */
export const MOST_ENTRIES = 32;
const TERMS_PER_ENTRY = 6;
const OTHER_TERMS = 40;
const STEPS_PER_TURN = 150_000;

function balanceOf<A extends Atom>(forms: readonly LinearForm<A>[]): LinearForm<A> {
  return forms.reduce((balance, form, at) => addScaled(balance, form, at === 0 ? 1 : -1), constantForm<A>(0, 0));
}

/** The pack is the total, then the entries. All are integers. */
export class RunningTotal implements PackInvariant {
  private constructor(
    private readonly bench: Workbench,
    private readonly balance: Interval,
  ) {}

  static start(bench: Workbench, { terms, path }: Snapshot): PackInvariant | null {
    const balance = evaluateForm(balanceOf(terms.map(({ form }) => form)), (atom) => valueOf(atom, path));
    return terms.every((term) => isFinite(valueOf(term, path))) ? new RunningTotal(bench, balance) : null;
  }

  assume({ terms, path }: Snapshot): Path {
    const balance = balanceOf(terms.map(({ form }) => form));
    const { lo, hi } = this.balance;
    const sides = [shiftForm(balance, -hi, -hi), shiftForm(negateForm(balance), lo, lo)];
    return sides.reduce((before, form) => new Path(before, { kind: 'linear', form }, before.facts), path);
  }

  advance({ terms, path }: Snapshot, heads: Snapshot): 'held' | 'lost' {
    const size = TERMS_PER_ENTRY * terms.length + OTHER_TERMS;
    const slice = this.bench.slice({ path, targets: [...terms, ...heads.terms], doubted: [], isAlone: true }, size);
    const budget = this.bench.budget(STEPS_PER_TURN);
    const whole = new Search({ ...this.bench.tools, domains: [] }, budget).start(slice);
    const cases = whole === null ? [] : byAssignment(whole, slice.targets, 2 * terms.length, budget);
    const holds = cases.every((state) => {
      const relaxation = new Relaxation(new View(state));
      budget.spend(slice.nodes.length);
      const forms = slice.targets.map((target) => relaxation.formOf(target));
      const [after, before] = [balanceOf(forms.slice(0, terms.length)), balanceOf(forms.slice(terms.length))];
      const [range, change] = [after, subtractForms(after, before)].map((form) =>
        evaluateForm(form, (atom) => state.valueOf(atom)),
      );
      return (change.lo === 0 && change.hi === 0) || includes(this.balance, range);
    });
    return holds ? 'held' : 'lost';
  }

  narrow(): boolean {
    return false;
  }
}
