/** What an operation on values gives, and how it may fail. */
import { EMPTY, type Value } from './value';

export type Fault =
  'division-by-zero' | 'float-invalid' | 'float-overflow' | 'conversion-overflow' | 'int-overflow' | 'invalid-shift';

export interface Outcome {
  /** The results of the runs that do not fail; empty when all do. */
  readonly value: Value;
  /** The first that applies, in the order above. */
  readonly fault: Fault | null;
  /** The result before failures are cut off or wrapping is applied, for messages. */
  readonly ideal: Value;
  /** Whether modular reduction may have changed the result. */
  readonly wraps: boolean;
}

export function outcome(value: Value, fault: Fault | null, ideal: Value, wraps = false): Outcome {
  return { value, fault, ideal, wraps };
}

export function success(value: Value): Outcome {
  return outcome(value, null, value);
}

/** The outcome when an operand has no value: the operation is never reached. */
export const UNREACHED = success(EMPTY);
