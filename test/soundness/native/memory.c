/* The programs' static objects, as gcc lists them for its address sanitiser, each followed by a gap. */
#include "runtime.h"

typedef struct { char *start; long size, size_with_gap, unused[5]; } Listed;
typedef struct { char *start, *initial; long size, size_with_gap; } Global;

static Global *globals;
static long count;

static int by_address(const void *a, const void *b) { return ((Global *)a)->start < ((Global *)b)->start ? -1 : 1; }

void __asan_register_globals(const Listed *listed, long length) {
  globals = calloc(count = length, sizeof *globals);
  for (long index = 0; index < count; index++) {
    const Listed *each = &listed[index];
    globals[index] = (Global){ each->start, memcpy(malloc(each->size), each->start, each->size), each->size, each->size_with_gap };
  }
  qsort(globals, count, sizeof *globals, by_address);
}

void __asan_unregister_globals(void) {}
void __asan_handle_no_return(void) {}

/* Constants are never written, since they never differ. */
void restore_globals(void) {
  for (const Global *each = globals; each < globals + count; each++) {
    if (memcmp(each->start, each->initial, each->size) != 0) memcpy(each->start, each->initial, each->size);
  }
}

static const Global *global_at(const char *address) {
  long low = 0, high = count;
  while (high - low > 1) {
    long middle = (low + high) / 2;
    if (globals[middle].start <= address) low = middle;
    else high = middle;
  }
  return count > 0 && (unsigned long)(address - globals[low].start) < globals[low].size_with_gap ? &globals[low] : 0;
}

/* A pointer into the stack is taken as valid. */
static void check_within(Word word, const char *base, long offset, long size) {
  const Global *object = global_at(base);
  bool outside = object && (base + offset < object->start || base + offset + size > object->start + object->size);
  if (outside || (uintptr_t)base < 4096) fail(word, "invalid-pointer");
}

void check_access(Word word, const volatile void *start, long size) { check_within(word, (const char *)start, 0, size); }

void check_element(Word word, const volatile void *first, long index, long size, long length, int beyond) {
  if (length < 0) check_within(word, (const char *)first, index * size, beyond ? 0 : size);
  else if (index < 0 || index >= length + beyond) fail(word, "index-out-of-bounds");
}
