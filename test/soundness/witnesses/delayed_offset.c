/* An offset is added under a gain below one, which the next tick undoes. */
// driftbound: max-clock 100
// driftbound: input sample() in [0, 1]
extern float sample(void);
static float level, buffer;

int main(void) {
  for (;;) {
    float held = level;
    level = buffer * 100.0f;
    buffer = 0.01f * held + sample();
  }
}
