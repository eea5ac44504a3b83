/* The operands of the test overlap, but their difference has one sign. */
// driftbound: input sample() in [0, 10]
extern float sample(void);
float gap;

int main(void) {
  float low = sample();
  float high = low + 1.0f;
  if (low < high) gap = high - low;
  return 0;
}
