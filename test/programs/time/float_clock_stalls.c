/* Seconds kept in a float stop at 32768. */
// driftbound: tick-rate 1000
// driftbound: max-clock 24h
float seconds;

int main(void) {
  for (;;) {
    seconds += 0.001f; // expect: stall safe-clock 16000000..25150895
  }
}
