/** The plot as a page with no script. Its colours are the theme's, through client/media/plot.css. */
import type { LabelledPlot } from '../../../server/src/lsp/protocol';
import { boundAxis, clockAxis, short, time, timeTicks, type Axis } from './axes';

export interface View {
  readonly plot: LabelledPlot | null;
  /** The text has changed since the plot was made. */
  readonly stale: boolean;
}

/** Ticks closer than this many percent would overlap. */
const CLOSEST_TICKS = 9;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const percent = (place: number) => `${place.toFixed(2)}%`;

function vertical(kind: string, x: number): string {
  return `<line class="${kind}" x1="${percent(x)}" x2="${percent(x)}" y1="0" y2="100%"/>`;
}

function horizontal(kind: string, y: number): string {
  return `<line class="${kind}" x1="0" x2="100%" y1="${percent(100 - y)}" y2="${percent(100 - y)}"/>`;
}

/** The offsets are in lines of text. */
function label(kind: string, x: number, y: number, [right, down]: readonly number[], text: string): string {
  return `<text class="${kind}" x="${percent(x)}" y="${percent(100 - y)}" dx="${right}em" dy="${down}em">${escaped(text)}</text>`;
}

function frame(plot: LabelledPlot, clock: Axis, bound: Axis): string[] {
  const times = timeTicks(plot, clock).filter(
    (tick, index, all) => index === 0 || tick.at - all[index - 1].at > CLOSEST_TICKS,
  );
  const scale = plot.logClock ? ', log scale' : '';
  return [
    ...clock.ticks.flatMap(({ at, label: text }) => [
      vertical('grid', at),
      label('tick middle', at, 0, [0, 1.5], text),
    ]),
    ...bound.ticks.flatMap(({ at, label: text }) => [
      horizontal('grid', at),
      label('tick end', 0, at, [-0.6, 0.35], text),
    ]),
    ...times.map(({ at, label: text }) => label('tick middle', at, 100, [0, -0.7], text)),
    '<rect class="frame" width="100%" height="100%"/>',
    label('middle', 50, 0, [0, 3], `clock (ticks${scale})`),
    plot.tickRate === null ? '' : label('middle', 50, 100, [0, -2.2], `time at ${plot.tickRate} Hz`),
  ];
}

function curve({ points }: LabelledPlot, clock: Axis, bound: Axis): string {
  const places = points.map((each) =>
    [clock.place(each.clock), 100 - bound.place(each.bound)].map((at) => at.toFixed(2)),
  );
  const line = places.map((place) => place.join()).join(' ');
  const area = `<polygon class="area" points="0,100 ${line} ${places.at(-1)?.[0] ?? 0},100"/>`;
  return `<svg viewBox="0 0 100 100" preserveAspectRatio="none">${area}<polyline class="curve" points="${line}"/></svg>`;
}

function marks(plot: LabelledPlot, clock: Axis, bound: Axis): string[] {
  const limit = bound.place(plot.limit.value);
  const limitText = `${plot.limit.label}: ${short(plot.limit.value)}`;
  const crossedEarly = plot.safeClock !== null && clock.place(plot.safeClock) < 50;
  const clockMark = (kind: string, value: number | null, text: string, row: number) => {
    if (value === null) return [];
    const at = clock.place(value);
    const [anchor, right] = at > 30 ? ['end', -0.5] : ['', 0.5];
    return [vertical(kind, at), label(`${kind} ${anchor}`, at, 0, [right, -0.7 - 1.4 * row], text)];
  };
  return [
    horizontal('limit', limit),
    crossedEarly
      ? label('limit end', 100, limit, [-0.5, -0.5], limitText)
      : label('limit', 0, limit, [0.5, -0.5], limitText),
    ...clockMark('maximum', plot.maxClock, 'max-clock', plot.safeClock === null ? 0 : 1),
    ...clockMark('safe', plot.safeClock, 'safe clock', 0),
  ];
}

/** A strip for each point, which shows its values while the pointer is over it. */
function readings({ points, tickRate }: LabelledPlot, clock: Axis, bound: Axis): string[] {
  return points.map((point, index) => {
    const [x, y] = [clock.place(point.clock), bound.place(point.bound)];
    const left = clock.place(points[Math.max(0, index - 1)].clock);
    const when = `${point.clock.toLocaleString('en')} ticks${tickRate === null ? '' : ` (${time(point.clock / tickRate)})`}`;
    return `<g class="reading"><rect x="${percent(left)}" width="${percent(x - left)}" height="100%"/>
      <circle cx="${percent(x)}" cy="${percent(100 - y)}" r="4"/>${label('middle', 50, 0, [0, 4.6], `about ${short(point.bound)} after ${when}`)}</g>`;
  });
}

function figure(plot: LabelledPlot): string {
  const [clock, bound] = [clockAxis(plot), boundAxis(plot)];
  const drawing = [
    ...frame(plot, clock, bound),
    curve(plot, clock, bound),
    ...marks(plot, clock, bound),
    ...readings(plot, clock, bound),
  ];
  const entry = (kind: string, name: string, text: string | null) =>
    text === null ? '' : `<dt class="${kind}">${name}</dt><dd>${escaped(text)}</dd>`;
  return `<h1>Bound of <code>${escaped(plot.title)}</code> against the clock</h1>
    <dl>${entry('curve', plot.logBound ? 'bound (log scale)' : 'bound', plot.formula)}
    ${entry('safe', 'safe clock', plot.safeClockText)}${entry('maximum', 'max-clock', plot.maxClockText)}</dl>
    <figure><svg role="img" aria-label="${escaped(plot.formula)}">${drawing.join('\n')}</svg></figure>`;
}

/** `origin` is where the style sheet may come from. */
export function page({ plot, stale }: View, styleSheet: string, origin: string): string {
  const nothing = stale
    ? ''
    : '<p>No plot: the variable does not grow with the clock now, or its code is not analysed.</p>';
  return `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${escaped(origin)}">
<link rel="stylesheet" href="${escaped(styleSheet)}"><title>Driftbound</title></head>
<body>${stale ? '<p class="notice">Analysing…</p>' : ''}<main class="${stale ? 'stale' : ''}">${plot ? figure(plot) : nothing}</main></body></html>`;
}
