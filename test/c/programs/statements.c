#include <assert.h>

static int classify(int value) {
  int score = 0;
  switch (value) {
  case 1: score += 1;
  case 2: score += 2; break;
  default: score += 100;
  case 10 ... 19: score += 10;
  }
  return score;
}

static int unrolled(int count) {
  int steps = 0, rounds = (count + 2) / 3;
  switch (count % 3) {
  case 0: do { steps++;
  case 2: steps++;
  case 1: steps++;
    } while (--rounds > 0);
  }
  return steps;
}

static int counter(void) {
  static int count = 5;
  { static int count; count += 100; }
  return count++;
}

static double old_style(letter, share, text) char letter; float share; char *text; { return letter + share + *text; }
static implicit() { return 4; }
static int factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }
static int (*pick(int which))(int) { return which ? classify : &factorial; }

static int trace(int n, int m[n][n + 1]) {
  int sum = 0, size = n;
  n = 100;
  for (int i = 0; i < size; i++) sum += m[i][i];
  return sum + sizeof *m;
}

typedef int T;

int main(void) {
  assert(classify(1) == 3 && classify(2) == 2 && classify(15) == 10 && classify(9) == 110 && classify(20) == 110);
  for (int count = 1; count < 8; count++) assert(unrolled(count) == count);
  assert(counter() == 5 && counter() == 6);
  assert(old_style(257, 0.5f, "\2") == 3.5 && implicit() == 4);
  assert(pick(0)(5) == 120 && (**pick(1))(2) == 2);
  int m[2][3] = {1, 2, 3, 4, 5, 6};
  assert(trace(2, m) == 6 + 3 * sizeof(int));

  int rows = 2, grid[rows][rows + 1];
  for (int i = 0; i < 6; i++) grid[i / 3][i % 3] = i;
  rows = 9;
  assert(trace(2, grid) == 4 + 3 * sizeof(int) && sizeof grid == sizeof m);

  int total = 0;
  for (int i = 0;; i++) {
    switch (i) { case 1: continue; case 2: break; }
    if (i > 4) break;
    else if (i == 3) total += 30;
    else total += i;
  }
  assert(total == 36);
  do { if (total) continue; total = 0; } while (0);
  goto inside;
  while (total < 40) { total++; inside: total++; }
  assert(total == 41);
  assert(({ __label__ out; int x = 1; goto out; x = 2; out: x; }) + ({ __label__ out; goto out; out: 1; }) == 2);
  { T T = 2; assert((T)-1 == 1); }
  assert((T)-1 == -1);
}
