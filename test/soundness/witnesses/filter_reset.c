/* A reset puts the filter's state far beyond where its input can take it. */
// driftbound: input sample() in [-1, 1]
// driftbound: input button() in [0, 1]
extern float sample(void);
extern int button(void);
static float last, before;

int main(void) {
  for (;;) {
    float next = 0.1f * sample() + 1.5f * last - 0.7f * before;
    before = last;
    last = next;
    if (button()) {
      last = 50.0f;
      before = -50.0f;
    }
  }
}
