/* A total in a struct stalls on its way down too. */
// driftbound: max-clock 10000000
// driftbound: input drawn() in [0.001, 0.5]
extern float drawn(void);
struct tank { float balance; } tank;

static void draw(struct tank *from, float litres) {
  from->balance -= litres; // expect: stall safe-clock 32000..65535
}

int main(void) {
  for (;;) {
    draw(&tank, drawn());
  }
}
