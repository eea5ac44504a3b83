/* Sums up the values seen at each probe. */
#include "runtime.h"
#include <stdio.h>

/* One period for each of the first clocks, then two for each doubling. */
enum { EARLY_CLOCKS = 8, PERIODS = 72, MOST_PENDING = 1024 };

typedef struct { Number value; long clock; } Sample;
typedef struct {
  long count, stride;
  bool nan, timed;
  Number first, least_magnitude;
  Sample low, high;
} Record;

static Record records[PROBES];
static Sample peaks[PROBES][PERIODS];
static long last_probe;

/* C leaves the order within a statement open, so what the failing line has seen so far is not held against the facts. */
static struct { Word word; Number value; } pending[MOST_PENDING];
static int pending_count;

static int period_of(long clock) {
  if (clock < EARLY_CLOCKS) return clock;
  int doublings = 63 - __builtin_clzl(clock);
  return 2 + 2 * doublings + ((clock >> (doublings - 1)) & 1);
}

/* The greatest common divisor of the differences; 1 says nothing. */
static long stride_with(long stride, Number difference) {
  if (!(fabsl(difference) < 0x1p52L)) return 1;
  long other = fabs((double)difference);
  if (other != fabsl(difference)) return 1;
  while (other != 0) {
    long rest = stride % other;
    stride = other;
    other = rest;
  }
  return stride;
}

static void keep(Word word, Number value) {
  long probe = PROBE_OF(word);
  Record *kept = &records[probe];
  if (probe > last_probe) last_probe = probe;
  if (value != value) {
    kept->nan = true;
    return;
  }
  Sample sample = { value, clock_now };
  Number size = fabsl(value);
  if (kept->count++ == 0) {
    *kept = (Record){ 1, 0, kept->nan, IS_TIMED(word), value, size, sample, sample };
    for (int period = 0; kept->timed && period < PERIODS; period++) peaks[probe][period].value = -1;
  }
  if (value < kept->low.value || (value == kept->low.value && clock_now < kept->low.clock)) kept->low = sample;
  if (value > kept->high.value || (value == kept->high.value && clock_now < kept->high.clock)) kept->high = sample;
  if (size < kept->least_magnitude) kept->least_magnitude = size;
  if (kept->stride != 1 && value != kept->first) kept->stride = stride_with(kept->stride, value - kept->first);
  Sample *peak = &peaks[probe][period_of(clock_now)];
  if (kept->timed && size > peak->value) *peak = (Sample){ size, clock_now };
}

void keep_pending(void) {
  for (int index = 0; index < pending_count; index++) keep(pending[index].word, pending[index].value);
  pending_count = 0;
}

void drop_pending(void) { pending_count = 0; }

void record(Word word, Number value) {
  if (pending_count == MOST_PENDING || (pending_count > 0 && LINE_OF(pending[0].word) != LINE_OF(word))) keep_pending();
  pending[pending_count].word = word;
  pending[pending_count++].value = value;
}

void start_records(void) {
  memset(records, 0, (last_probe + 1) * sizeof *records);
  last_probe = 0;
}

void print_records(void) {
  for (long probe = 1; probe <= last_probe; probe++) {
    const Record *kept = &records[probe];
    if (kept->count == 0 && !kept->nan) continue;
    printf("seen %ld %ld %d %ld %.21Lg %.21Lg %ld %.21Lg %ld", probe, kept->count, kept->nan, kept->stride,
           kept->least_magnitude, kept->low.value, kept->low.clock, kept->high.value, kept->high.clock);
    for (int period = 0; kept->timed && period < PERIODS; period++) {
      const Sample *peak = &peaks[probe][period];
      if (peak->value >= 0) printf(" %.21Lg %ld", peak->value, peak->clock);
    }
    printf("\n");
  }
}
