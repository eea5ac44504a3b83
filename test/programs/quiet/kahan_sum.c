/* What the total absorbs is kept in the compensation, so nothing is lost. */
// driftbound: tick-rate 1
// driftbound: max-clock 2592000
// driftbound: input watts() in [1, 100]
extern float watts(void);
float total_wh;
static float lost;

int main(void) {
  for (;;) {
    float increment = watts() / 3600.0f - lost;
    float next = total_wh + increment;
    lost = (next - total_wh) - increment;
    total_wh = next;
  }
}
