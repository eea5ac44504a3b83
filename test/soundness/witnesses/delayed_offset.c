/* An offset enters a chain of buffers under a gain below one, which a later tick undoes. */
// driftbound: max-clock 20
// driftbound: input sample() in [0, 3000]
extern float sample(void);
static float level, enlarged, reduced;

int main(void) {
  for (;;) {
    float first = level, second = enlarged, third = reduced;
    enlarged = 1000.0f * first;
    reduced = 0.0005f * second + sample();
    level = 2.02f * third;
  }
}
