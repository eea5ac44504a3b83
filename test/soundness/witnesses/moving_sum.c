/* The sample is stored in another place than the one that was taken from the total. */
#include <assert.h>
// driftbound: input sample() in [0, 10]
// driftbound: input place() in [0, 3]
extern int sample(void);
extern int place(void);
static unsigned buffer[4], total;

int main(void) {
  for (;;) {
    unsigned x = sample();
    int from = place();
    int to = place();
    total += x - buffer[from];
    buffer[to] = x;
    assert(total <= 50u);
  }
}
