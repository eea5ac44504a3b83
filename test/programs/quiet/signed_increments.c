/* An increment that may be zero is absorbed by right. */
// driftbound: max-clock 1e9
// driftbound: input rate() in [-1, 1]
extern float rate(void);
float angle;

int main(void) {
  for (;;) {
    angle += 0.01f * rate();
  }
}
