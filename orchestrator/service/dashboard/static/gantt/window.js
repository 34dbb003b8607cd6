// Which stretch of time the chart shows, and the ticks on its axis.
const LULL = 300; // seconds without work, which end a busy stretch
const LONGEST = 4 * 3600;
const STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 43200, 86400];

/** From the first to the last moment of a bar, planned or actual. */
export function reach(bar, now) {
  const times = [...(bar.planned ?? []), ...(bar.start === undefined ? [] : [bar.start, bar.end ?? now])];
  return [Math.min(...times), Math.max(...times)];
}

/** The latest busy stretch with all that is planned, in round figures so that it seldom shifts. */
export function fitted(bars, now, extent) {
  const spans = bars.map((bar) => reach(bar, now)).sort((a, b) => b[1] - a[1]);
  let [from, to] = extent ?? spans[0] ?? [now, now];
  for (const [start, end] of spans) {
    if (end < Math.min(from, now) - LULL || end < to - LONGEST) break;
    [from, to] = [Math.min(from, start), Math.max(to, end)];
  }
  if (bars.some((bar) => (bar.end ?? null) === null)) [from, to] = [Math.min(from, now), Math.max(to, now)];
  const step = stepFor(Math.max(to - from, 60), 16);
  return [Math.floor(from / step) * step, Math.ceil(Math.max(to + step / 4, from + 60) / step) * step];
}

export function ticks([from, to], most) {
  const step = stepFor(to - from, most);
  const first = Math.ceil(Math.max(0, from) / step);
  return Array.from({ length: Math.max(0, Math.floor(to / step) - first + 1) }, (_, index) => (first + index) * step);
}

const stepFor = (span, most) => STEPS.find((step) => span / step <= most) ?? Math.ceil(span / most / 86400) * 86400;
