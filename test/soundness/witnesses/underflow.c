/* A product that underflows loses all its digits. */
// driftbound: input sample() in [0.1, 1]
extern float sample(void);
float error;

int main(void) {
  float x = sample();
  float tiny = x * 1e-38f * 1e-6f;
  error = tiny * 1e30f * 1e14f - x;
  return 0;
}
