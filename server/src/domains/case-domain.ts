/** The costly domains behind one interface. To add one, write its `narrow` and list it in `refiner.ts`. */
import type { Budget } from './budget';
import type { CostlyDomain } from './refinement';
import type { View } from './slice/view';

export interface CaseDomain {
  /** The name that switches it off, and that hover shows. */
  readonly name: CostlyDomain;
  /** Narrows the ranges of live nodes of `view.state`. False only if it has proved that no run is left. */
  narrow(view: View, budget: Budget): boolean;
}
