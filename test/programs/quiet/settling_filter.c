/* A lag stops changing because it has arrived. */
// driftbound: input celsius() in [10, 90]
extern float celsius(void);
float smooth, leaky, soft_start;

int main(void) {
  for (;;) {
    smooth += 0.001f * (celsius() - smooth);
    leaky = 0.999f * leaky + celsius();
    soft_start += 0.01f * (1.0f - soft_start);
  }
}
