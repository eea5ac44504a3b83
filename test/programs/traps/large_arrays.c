/* The elements of a large array share one cell, but not one value. */
#include <string.h>
// driftbound: input scenario() in [0, 15]
// driftbound: input choice() in [0, 15]
extern int scenario(void), choice(void);
int out;
static int big[5000], other[5000];
static struct { short tag; int count; } rows[2000];

int main(void) {
  int i = choice(), j = choice();
  switch (scenario()) {
  case 0:
    big[0] = 7;
    out = 1 / big[1]; // expect: division-by-zero
    break;
  case 1:
    big[3] = 7;
    if (big[i] != 0) out = 1 / big[j]; // expect: division-by-zero
    break;
  case 2:
    big[3] = 7;
    out = 1 / (big[i] - big[j] - 7); // expect: division-by-zero
    break;
  case 3:
    memset(big, 1, sizeof big - sizeof big[0]);
    out = 1 / big[4999]; // expect: division-by-zero
    break;
  case 4:
    for (int k = 1; k < 5000; k++) big[k] = 2;
    out = 1 / big[i]; // expect: division-by-zero
    break;
  case 5:
    big[3] = 7;
    memcpy(other, big, sizeof big);
    if (other[i] == 7) out = 1 / big[j]; // expect: division-by-zero
    break;
  case 6:
    rows[i].count = 0x500;
    out = 1 / (((unsigned char *)&rows[j].count)[1] - 5); // expect: division-by-zero
    break;
  case 7:
    big[1] = 1;
    ((unsigned char *)big)[5] = 1;
    ((unsigned char *)big)[6] = 1;
    out = 1 / (big[1] - 0x10101); // expect: division-by-zero
    break;
  case 8:
    for (int k = 0; k < 20; k++) big[2]++;
    out = 1 / (big[2] - 20); // expect: division-by-zero
    break;
  case 9:
    big[0] = 0x01020304;
    memmove((char *)big + 1, big, 4000);
    out = 1 / (big[0] ^ 0x02030404); // expect: division-by-zero
    break;
  }
  return 0;
}
