/* Two equal readings are accepted as a calibration. */
// driftbound: input calibrating() in [0, 1]
// driftbound: input reading() in [-1000, 1000]
extern int calibrating(void);
extern float reading(void);
static float low = 0.0f, high = 10.0f;
float fraction;

int main(void) {
  for (;;) {
    if (calibrating()) {
      float first = reading(), second = reading();
      if (second >= first) {
        low = first;
        high = second;
      }
    }
    fraction = (reading() - low) / (high - low); // expect: division-by-zero
  }
}
