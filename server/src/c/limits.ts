/** Limits on what the parser takes on. Each is far above real use, and keeps bad input within seconds and 1 GB. */

/** Brackets, statements and declarators are read by recursion. C asks for 63 to 127. */
export const MAX_NESTING = 256;

/** The depth of an expression's tree. A sum of this many terms is as deep, and later stages recurse on it. */
export const MAX_EXPRESSION_DEPTH = 1500;

/** Arrays and structs within each other, however they are spelled. */
export const MAX_TYPE_DEPTH = 256;

/** Offsets count bits, and must stay exact in a double. */
export const MAX_OBJECT_BYTES = 2 ** 40;

/** Values made or looked at for one initialiser. `[0 ... N] = 1` makes many from a short text. */
export const MAX_INITIALISER_STEPS = 2_000_000;

/** The same for all the range designators of a file. */
export const MAX_REPEATED_VALUES = 2_000_000;

/** Tokens between two polls for cancellation: about a millisecond. */
export const TOKENS_PER_CHECKPOINT = 2000;
