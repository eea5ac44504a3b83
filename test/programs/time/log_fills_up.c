/* An index that is never wrapped. */
// driftbound: max-clock 100000
// driftbound: input event() in [0, 1]
extern int event(void);
static unsigned char entries[4096];
static int used;

int main(void) {
  for (;;) {
    if (event()) entries[used++] = 1; // expect: index-out-of-bounds safe-clock 4000..4095
  }
}
