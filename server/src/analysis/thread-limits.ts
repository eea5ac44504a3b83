/** The stack and the heap of a thread that analyses. */
import { totalmem } from 'node:os';

/** The engine recurses along the calls and the nesting of the program. Only the pages in use cost memory. */
const STACK_MB = 256;

/** States are short-lived, and most die in a young generation of this size before they are ever copied. */
const YOUNG_GENERATION_MB = 96;

/** Leaves the machine room enough that the thread is stopped, with a message, before the process is killed. */
const SHARE_OF_MEMORY = 0.75;

function defaultHeapMb(): number {
  return Math.floor((Math.min(totalmem(), process.constrainedMemory() || Infinity) * SHARE_OF_MEMORY) / 2 ** 20);
}

export function threadLimits(
  heapMb = defaultHeapMb(),
): Record<'stackSizeMb' | 'maxYoungGenerationSizeMb' | 'maxOldGenerationSizeMb', number> {
  return { stackSizeMb: STACK_MB, maxYoungGenerationSizeMb: YOUNG_GENERATION_MB, maxOldGenerationSizeMb: heapMb };
}
