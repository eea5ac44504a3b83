/* Shared by the parts of the runtime. */
#include "hooks.h"

typedef long double Number; /* Holds every 64-bit integer and every double exactly. */

/* 0 for no fused multiply-add; 1 and 2 say which product is fused in a sum of two. */
extern int fusing;
extern long clock_now;

void record(Word word, Number value), note(Word word, const char *kind);
void start_records(void), keep_pending(void), drop_pending(void), print_records(void);
void start_inputs(long seed, long run), restore_globals(void);
