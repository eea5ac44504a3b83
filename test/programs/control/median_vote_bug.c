/* The sorting network lacks its last exchange. */
#include <assert.h>
// driftbound: input pressure() in [0, 1000]
extern int pressure(void);
int voted;

static void order(int *low, int *high) {
  if (*low <= *high) return;
  int held = *low;
  *low = *high;
  *high = held;
}

int main(void) {
  for (;;) {
    int a = pressure(), b = pressure(), c = pressure();
    order(&a, &b);
    order(&b, &c);
    assert(a <= b && b <= c); // expect: assertion
    voted = b;
  }
}
