/* Runs each program many times. A run ends at its first error, at its last tick, or when its turns are spent. */
#include "runtime.h"
#include <fenv.h>
#include <setjmp.h>
#include <stdio.h>

int fusing;
long clock_now;

static jmp_buf end_of_run;
static long max_clock, turns_left, ticks;

typedef struct { const char *kind; long clock; } Event;
static Event traps[PROBES], notes[PROBES];
static long last_event;

static void remember(Event *events, Word word, const char *kind, long clock) {
  Event *event = &events[PROBE_OF(word)];
  if (!event->kind || clock < event->clock) *event = (Event){ kind, clock };
  if (PROBE_OF(word) > last_event) last_event = PROBE_OF(word);
}

int fail(Word word, const char *kind) {
  remember(traps, word, kind, ticks);
  drop_pending();
  longjmp(end_of_run, 1);
}

void note(Word word, const char *kind) { remember(notes, word, kind, ticks); }

void spend(void) {
  if (--turns_left < 0) longjmp(end_of_run, 1);
}

/* The turns of a counted main loop stand in for the clock in a tuple, but no limit stops them. */
void count_turn(void) {
  keep_pending();
  spend();
  clock_now++;
}

void tick(void) {
  count_turn();
  if (ticks++ == max_clock) longjmp(end_of_run, 1);
}

static void run_once(const Program *program, long run) {
  static const int modes[] = { FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO };
  restore_globals();
  start_inputs(program->seed, run);
  fusing = run % 3;
  max_clock = program->max_clock;
  /* Most faults show early, so only some runs are long. */
  turns_left = run < 6 || run % 8 == 0 ? program->turns : program->turns / 8;
  ticks = clock_now = 0;
  fesetround(modes[program->any_rounding ? (run + run / 12) % 4 : 0]);
  if (!setjmp(end_of_run)) program->run();
  fesetround(FE_TONEAREST);
  keep_pending();
}

int execute(const Program *programs, int count) {
  for (int index = 0; index < count; index++) {
    start_records();
    for (long run = 0; run < programs[index].runs; run++) run_once(&programs[index], run);
    printf("program\n");
    print_records();
    for (long probe = 1; probe <= last_event; probe++) {
      if (traps[probe].kind) printf("trap %ld %s %ld\n", probe, traps[probe].kind, traps[probe].clock);
      if (notes[probe].kind) printf("note %ld %s %ld\n", probe, notes[probe].kind, notes[probe].clock);
      traps[probe].kind = notes[probe].kind = 0;
    }
  }
  return 0;
}
