/* An electrical angle kept within one turn indexes a table. */
// driftbound: input speed_rad_s() in [-3000, 3000]
extern float speed_rad_s(void);
#define TWO_PI 6.2831853f
static const signed char sector_sign[7] = { 1, 1, 0, -1, -1, 0, 1 };
static float angle;
int drive;

int main(void) {
  for (;;) {
    angle += speed_rad_s() * 0.0001f;
    if (angle >= TWO_PI) angle -= TWO_PI;
    if (angle < 0.0f) angle += TWO_PI;
    drive = sector_sign[(int)(angle * (6.0f / TWO_PI))];
  }
}
