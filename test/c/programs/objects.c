#include <assert.h>
#include <stddef.h>
#include <stdint.h>

struct point { int x, y; };
struct shape { char name[4]; struct point corner[2]; union { float size; uint32_t bits; }; struct shape *next; };
struct later;
extern struct later early;
struct later { short a, b; } early = {.b = 2};

enum colour { RED = -1, GREEN, BLUE = 1 << 4 };
static struct shape ring = {"abcd", 1, 2, {3}, .size = 1.0f, &ring};
static int table[] = {[4] = 1, 2, [1] = 7, [0 ... 2] = 9, [1] = 8};
static int *const middle = &table[2] + 1;
static const char *words[] = {"one", "two" + 1};
static const struct point *origin = &(struct point){.y = 6};
static const float third = 1.0f / 3;
static float two_thirds = 2 * third;
static struct { int count; short rest[]; } tail = {2, {5, 6}};
static int guard = 77;
static union { uint8_t bytes[4]; uint32_t word; } either = {.word = 0xffffffff, .bytes[1] = 1};

static struct point flipped(struct point p) { p = (struct point){p.y, p.x}; return p; }

static void bit_fields(void) {
  struct { unsigned a : 3; int b : 4; _Bool c : 1; unsigned : 0; uint64_t d : 40; } f = {9, -3, 2, 1};
  assert(f.a == 1 && f.b == -3 && f.c == 1 && f.a - 2 < 0);
  f.b = 7;
  assert(++f.b == -8 && (f.a = 10) == 2 && f.d == 1);
}

int main(void) {
  assert(ring.name[3] == 'd' && ring.corner[0].y == 2 && ring.corner[1].x == 3 && ring.corner[1].y == 0);
  assert(ring.next->next->bits == 0x3f800000 && offsetof(struct shape, corner[1].y) == 16);
  assert((size_t)&((struct shape *)0)->corner[1] == 12);
  assert(sizeof table == 6 * sizeof(int) && table[0] == 9 && table[1] == 8 && table[2] == 9 && middle[2] == 2);
  assert(words[1][0] == 'w' && origin->y == 6 && two_thirds == 2.0f / 3 && early.b == 2);
  assert(tail.rest[1] == 6 && guard == 77 && either.word == 0x100 && GREEN == 0 && (enum colour)RED < 0);

  struct point a = {1, 2}, b = flipped(a), c;
  assert(a.x == 1 && b.x == 2 && b.y == 1 && flipped(b).y == 2 && (c = b).x == 2 && (a.x ? a : b).y == 2);
  struct shape local = {.corner = {a, b}, .corner[1].y = 5, .name = {"ab"}};
  assert(local.corner[0].y == 2 && local.corner[1].y == 5 && local.name[2] == 0 && !local.next);
  int calls = 0, same[3] = {[0 ... 2] = ++calls};
  assert(calls == 1 && same[2] == 1);
  for (int turn = 0; turn < 2; turn++) {
    int fresh[2][2] = {{1}, {2}};
    assert(fresh[0][1]++ == 0 && fresh[1][0] == 2);
  }
  bit_fields();
}
