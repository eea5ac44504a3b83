/* A deadline compared through a signed difference. */
#include <stdint.h>
static uint32_t now, deadline = 100;
int due;

int main(void) {
  for (;;) {
    now += 10;
    due = (int32_t)(now - deadline) >= 0;
    if (due) deadline = now + 100;
  }
}
