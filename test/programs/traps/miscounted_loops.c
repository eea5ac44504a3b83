/* Each loop makes more turns than its header suggests. */
#include <assert.h>
#include <stdint.h>
// driftbound: input scenario() in [0, 15]
// driftbound: input choice() in [0, 15]
extern int scenario(void), choice(void);
int out;
static int limit = 1000, position;

static void extend(void) {
  if (limit < 1500) limit++;
}

static void step_back(int *index) {
  static int used;
  if (used < 500) used++, --*index;
}

int main(void) {
  double total = 0;
  switch (scenario()) {
  case 0:
    for (int i = 0; i < limit; i++) {
      extend();
      total += 1;
    }
    assert(total < 1500); // expect: assertion
    break;
  case 1:
    for (int i = 0; i < 1000; i++) {
      step_back(&i);
      total += 1;
    }
    assert(total < 1500); // expect: assertion
    break;
  case 2:
    for (uint8_t i = 1; i != 0 && total < 2000; i += 2) total += 1;
    assert(total < 2000); // expect: assertion
    break;
  case 3:
    for (uint16_t i = 65000; i != 1000; i++) total += 1;
    assert(total < 1536); // expect: assertion
    break;
  case 4:
    for (float t = 16776716.0f; t < 16777220.0f && total < 2000; t += 1.0f) total += 1;
    assert(total < 2000); // expect: assertion
    break;
  case 5:
    for (int i = 0; i < 1000; total += 1) {
      if (choice() == 3 && total < 1500) continue;
      i++;
    }
    assert(total < 1010); // expect: assertion
    break;
  case 6:
    position = -500;
    goto inside;
    for (position = 0; position < 1000; position++) {
    inside:
      total += 1;
    }
    assert(total < 1500); // expect: assertion
    break;
  case 7:
    do total += 1;
    while (position++ < 1000);
    assert(total < 1001); // expect: assertion
    break;
  case 8:
    for (int i = 0; i <= 3; i++)
      for (int j = 0; j <= 400; j++) total += 1;
    assert(total < 1604); // expect: assertion
    break;
  }
  return 0;
}
