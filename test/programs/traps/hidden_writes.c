/* A test says nothing about an object once it has been written by another name. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
// driftbound: input scenario() in [0, 15]
// driftbound: input choice() in [0, 15]
extern int scenario(void), choice(void);
int out;
typedef struct { int first, second; } Pair;
typedef struct { int *target; } Handle;
static int table[4] = { 1, 2, 3, 4 }, divisor = 1;

static void clear_through(Handle handle) { *handle.target = 0; }
static void clear_before(int *second) { ((Pair *)((char *)second - sizeof(int)))->first = 0; }
static void clear_constant(const int *target) { *(int *)target = 0; }

static int after_clearing(int *cleared, int *read) {
  if (*read == 0) return 0;
  *cleared = 0;
  return 1 / *read; // expect: division-by-zero
}

static void descend(int *outer, int depth) {
  int own = 1;
  if (depth == 0) *outer = 0;
  else descend(&own, depth - 1);
  out = 1 / own; // expect: division-by-zero
}

int main(void) {
  int i = choice() & 3, j = choice() & 3, spare = 1, *copy = &spare, *pointer = &divisor;
  Pair pair = { 1, 1 };
  switch (scenario()) {
  case 0:
    if (table[i] == 0) break;
    table[j] = 0;
    out = 1 / table[i]; // expect: division-by-zero
    break;
  case 1:
    *(int *)(uintptr_t)&divisor = 0;
    out = 1 / divisor; // expect: division-by-zero
    break;
  case 2:
    memcpy(&copy, &pointer, sizeof copy);
    *copy = 0;
    out = 1 / divisor; // expect: division-by-zero
    break;
  case 3:
    clear_through((Handle){ &divisor });
    out = 1 / divisor; // expect: division-by-zero
    break;
  case 4:
    clear_before(&pair.second);
    out = 1 / pair.first; // expect: division-by-zero
    break;
  case 5:
    clear_constant(&spare);
    out = 1 / spare; // expect: division-by-zero
    break;
  case 6:
    out = after_clearing(&spare, &divisor);
    out = after_clearing(&divisor, &divisor);
    break;
  case 7:
    descend(&spare, 2);
    break;
  case 8:
    *(int *)((uintptr_t)table + 4 * i) = 0; // allow: invalid-pointer
    out = 1 / table[2]; // expect: division-by-zero
    break;
  case 9:
    for (unsigned k = 0; k < sizeof copy; k++) ((char *)&copy)[k] = ((char *)&pointer)[k];
    *copy = 0; // allow: invalid-pointer
    out = 1 / divisor; // expect: division-by-zero
    break;
  case 10:
    if (copy == pointer) break;
    copy = i ? pointer : copy;
    *copy = 5;
    out = 1 / (spare - 1); // expect: division-by-zero
    break;
  }
  return 0;
}
