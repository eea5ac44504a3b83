/** Limits on what the parser takes on. Each is far above real use, and keeps bad input within seconds and 1 GB. */

/** Brackets, statements and declarators are read by recursion. C asks for 63 to 127. */
export const MAX_NESTING = 256;

/** The depth of an expression's tree. A sum of this many terms is as deep, and later stages recurse on it. */
export const MAX_EXPRESSION_DEPTH = 1500;

/** Arrays and structs within each other, however they are spelled. */
export const MAX_TYPE_DEPTH = 256;

/** Offsets count bits, and must stay exact in a double. */
export const MAX_OBJECT_BYTES = 2 ** 40;

/** An array of variable length is on the stack, and few stacks are as large as this. */
export const MAX_VARIABLE_ARRAY_BYTES = 2 ** 20;

/** Initial values and characters of strings in one unit. `[0 ... N] = 1` and macros make many from a short text. */
export const MAX_INITIAL_VALUES = 1_000_000;

/** A body's whole tree is held while it is lowered. This many tokens are about 150,000 lines. */
export const MAX_FUNCTION_TOKENS = 1_000_000;

/** Sound C takes a few steps a token. Going back over faulty text again and again would take quadratic time. */
export const STEPS_PER_TOKEN = 40;
export const SPARE_STEPS = 20_000_000;

/** Tokens between two polls for cancellation: about a millisecond. */
export const TOKENS_PER_CHECKPOINT = 2000;
