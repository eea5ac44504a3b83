/** Control code that only the costly domains prove. `{{safe;wrong}}` marks the change that makes a real error of it. */
import assert from 'node:assert/strict';
import { analyse } from '../support/analyse';

const PRELUDE = `
#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
// driftbound: input unit() in [-1, 1]
// driftbound: input share() in [0, 1]
// driftbound: input wide() in [-1000, 1000]
// driftbound: input adc() in [0, 4095]
extern float unit(void), share(void), wide(void);
extern int adc(void);
float out; int16_t word; uint8_t byte;
`;

/** The body of the main loop. */
const IDIOMS = {
  'the angle of a vector': `
    float x = wide(), y = wide(), z = wide(), norm = sqrtf(x * x + y * y + z * z);
    if (norm > {{1e-3f;0.0f}}) out = acosf(z / norm);`,
  'a vector scaled by its inverse norm': `
    float x = wide(), y = wide(), square = x * x + y * y;
    if (square > 1e-6f) word = (int16_t)({{32000;33000}} * (x * (1.0f / sqrtf(square))));`,
  'a norm by hypot or pow': `
    float x = wide(), y = wide(), a = hypotf(x, y), b = sqrtf(powf(x, 2) + powf(y, 2));
    if (a > 0.1f) word = (int16_t)(32000 * x / a);
    if (b > 0.1f) word = (int16_t)({{32000;33000}} * x / b);`,
  'a soft limit': `float x = wide(); word = (int16_t)({{32000;33000}} * x / (1 + fabsf(x)));`,
  'a sinc': `float x = wide(); word = (int16_t)({{32000;33000}} * (fabsf(x) < 1e-4f ? 1.0f : sinf(x) / x));`,
  'a rotation': `
    float angle = 3.2f * unit();
    word = (int16_t)({{22000;23500}} * (unit() * cosf(angle) - unit() * sinf(angle)));`,
  'a quintic blend': `float t = share(); byte = (uint8_t)({{255;257}} * t * t * t * (10 + t * (-15 + 6 * t)));`,
  'a mapping between unknown ends': `
    float x = wide(), from = wide(), to = wide();
    if (x > from && x < to) byte = (uint8_t)(1 + (x - from) * {{249;256}} / (to - from));`,
  'a circle of varying radius': `
    float radius = 1 + 20 * share(), d = fmaxf(-radius, fminf(wide(), {{radius;1.001f * radius}}));
    float whole = radius * radius, used = d * d;
    out = sqrtf(whole - used);`,
  'a guard in a bit mask': `
    int flags = 0; float divisor = wide();
    if (fabsf(divisor) > 0.5f) flags |= 2;
    if (adc() > 9) flags |= 1;
    if (flags & {{2;3}}) out = 1 / divisor;`,
  'a guard kept from an earlier tick': `
    static bool valid; static float period;
    if (valid) out = 1 / period;
    if (adc() > 100) { period = wide(); valid = {{;valid ||}} period > 0.5f; }`,
  'a binary search': `
    static const float at[9] = { 0, 1, 3, 7, 12, 20, 50, 200, 1000 }, value[9] = { 5, 9, 20, 80, 100, 140, 200, 240, 250 };
    float x = {{fabsf(wide());wide()}};
    int low = 0, high = 8;
    while (high - low > 1) { int middle = (low + high) / 2; if (x < at[middle]) high = middle; else low = middle; }
    byte = (uint8_t)(value[low] + (x - at[low]) / (at[high] - at[low]) * (value[high] - value[low]));`,
  'a mean of as many samples as asked': `
    int count = 1 + adc() % 500; int32_t sum = 0;
    for (int i = 0; i {{<;<=}} count; i++) sum += adc();
    assert(sum / count <= 4095);`,
  'a compaction': `
    static int kept[1000]; int count = adc() % 1001, used = 0;
    for (int i = 0; i < count; i++) if (adc() > 9) kept[{{used++;++used}}] = i;`,
  'a moving sum': `
    static uint16_t history[16]; static int oldest; static int32_t sum;
    uint16_t x = adc();
    sum += x - history[oldest];
    history[{{oldest;oldest & 14}}] = x;
    oldest = (oldest + 1) % 16;`,
  'a calibration that ends': `
    static bool done; static int32_t sum, count;
    if (!done) { sum += adc(); if (++count >= 1000) { word = (int16_t)(sum / count); {{done = true;count = 0}}; } }`,
  'a debouncer': `
    static uint8_t state; static int32_t timer; bool pressed = adc() > 2000;
    switch (state) {
      case 0: if (pressed) { state = 1; timer = {{0;50}}; } break;
      case 1: if (!pressed) state = 0; else if (++timer == 50) state = 2; break;
      case 2: if (!pressed) { state = 3; timer = 200; } break;
      default: if (--timer <= 0) state = 0;
    }`,
  'a parser of frames': `
    static uint8_t frame[32], length, position, state; int next = adc() & 255;
    if (state == 0) { if (next == 0xAA) state = 1; }
    else if (state == 1) { if (next {{>;>=}} 0 && next <= 32) { length = next; position = 0; state = 2; } else state = 0; }
    else { frame[position++] = next; if (position == length) state = 0; }`,
  'thresholds that keep their order': `
    static float low = 0, high = 10;
    if (adc() > 4000) { float a = wide(), b = wide(); if (b - a >= 1) { low = a; {{high = b;}}; } }
    out = (wide() - low) / (high - low);`,
};

function alarmsOf(body: string, version: '$1' | '$2') {
  const source = `${PRELUDE}int main(void) { for (;;) { ${body.replace(/\{\{(.*?);(.*?)\}\}/g, version)}\n} }`;
  const { errors, alarms } = analyse(source, { search: false }).report;
  assert.deepEqual(errors, []);
  return alarms.map(({ message }) => message);
}

describe('idioms of control code', () => {
  for (const [name, body] of Object.entries(IDIOMS)) {
    it(`proves ${name}, and catches its twin`, () => {
      assert.deepEqual(alarmsOf(body, '$1'), []);
      assert.notDeepEqual(alarmsOf(body, '$2'), []);
    });
  }
});
