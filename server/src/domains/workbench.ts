/** What every question needs: the enabled domains, budgets that report to the engine, slices and their cases. */
import type { TermBuilder } from '../terms/builder';
import { Budget } from './budget';
import type { Cases } from './packs/pack-domain';
import { Search, type Tools } from './partition/search';
import type { Snapshot } from './refinement';
import type { Slice } from './slice/graph';
import type { Question } from './slice/selection';
import { sliceFor } from './slice/slicing';
import { View } from './slice/view';

/** A step is roughly one operation on ranges. The engine is told of them in lots of this many. */
const STEPS_PER_REPORT = 500;
const STEPS_FOR_A_PACK = 30_000;
const PACK_SLICE_SIZE = 40;
/** The ways to a point that are told apart for a pack. */
export const MOST_CASES = 12;

export class Workbench {
  private unreported = 0;

  constructor(
    readonly builder: TermBuilder,
    readonly tools: Tools,
    private readonly step: (work: number) => void,
  ) {}

  budget(steps = STEPS_FOR_A_PACK): Budget {
    return new Budget(steps, (spent) => {
      this.unreported += spent;
      if (this.unreported < STEPS_PER_REPORT) return;
      const work = Math.round(this.unreported);
      this.unreported = 0;
      this.step(work);
    });
  }

  slice(question: Question, size: number): Slice {
    return sliceFor(question, size, this.builder.settings.rounding);
  }

  /** Null when one of the terms may not be finite. */
  casesOf({ terms, path }: Snapshot, budget: Budget): Cases | null {
    const slice = this.slice({ path, targets: terms, doubted: [] }, PACK_SLICE_SIZE);
    const search = new Search(this.tools, budget.part(1 / 2));
    const whole = search.start(slice);
    const cases = (whole === null ? [] : search.partition(whole, MOST_CASES)).map((state) => new View(state));
    return cases.every((view) => slice.targets.every((target) => view.isNumber(target))) ? cases : null;
  }
}
