// What restricts traffic: capacities, zones, lanes for some types, and speed limits.
import { html } from "#/html.js";
import { counted, listed } from "#/words.js";

const LEGIBLE = 7; // pixels of a region's radius, from which there is room for a figure

export const holds = (capacity) => `holds ${counted(capacity, "robot")}`;

/** In pixels. Where a site has single-file lanes, the others are drawn wider. */
export function laneWidth(site, lens, lane) {
  const width = Math.max(1.5, lens.room / 3);
  return site.singleFile && lane.capacity !== 1 ? width * 2 : width;
}

/** The outline of a region, lane or zone, as far as it is on this floor. Stroke it with round caps. */
export function outline(site, floor, lens, { regions = [], lanes = [] }) {
  const point = (name) => lens.point(site.region.get(name));
  const dots = regions.filter(floor.has).map((name) => `M${point(name)}h0`);
  const strokes = lanes.filter((ends) => ends.every(floor.has)).map(([from, to]) => middlePart(point(from), point(to)));
  return [...dots, ...strokes].join("");
}

/** A lane stops short of its ends, which are not part of it. */
function middlePart(from, to) {
  return `M${between(from, to, 0.25)}L${between(from, to, 0.75)}`;
}

const between = ([x, y], [toX, toY], share) => [x + (toX - x) * share, y + (toY - y) * share];

export function Zones({ site, floor, lens }) {
  return site.zones.map((zone) => {
    const shape = outline(site, floor, lens, zone);
    const about = `zone ${zone.name}\n${holds(zone.capacity)}`;
    return shape && html`<path class="zone" d=${shape} stroke-width=${2 * lens.room + 7}><title>${about}</title></path>`;
  });
}

/** A stripe for each type that a lane is kept for, and a sign for its speed limit. Point at any for its limits. */
export function LaneLimits({ site, floor, lens }) {
  const point = (name) => lens.point(site.region.get(name));
  const legible = lens.room >= LEGIBLE;
  const limited = (lane) => lane.only || lane.speedLimit || (legible && lane.capacity);
  return floor.lanes.filter(limited).map((lane) => {
    const [from, to, width] = [point(lane.from), point(lane.to), laneWidth(site, lens, lane)];
    const line = `M${from}L${to}`;
    const stripe = (type, index) => html`
      <path class="only" d=${line} stroke=${site.typeColour(type)} stroke-width=${width}
        stroke-dasharray="6 ${6 * (lane.only.length - 1)}" stroke-dashoffset=${-6 * index} />`;
    return html`
      <g class="limits">
        <title>${aboutLane(lane)}</title>
        <path d=${line} stroke="transparent" stroke-width=${width + 4} />
        ${lane.only?.map(stripe)}
        ${lane.speedLimit && speedSign(lane, from, to, legible)}
      </g>`;
  });
}

function speedSign({ speedLimit, oneWay }, from, to, legible) {
  const [middleX, middleY] = between(from, to, 0.5);
  if (!legible) return html`<circle class="slow" cx=${middleX} cy=${middleY} r="1.6" />`;
  const aside = oneWay ? 13 : 0; // of its arrow
  const level = Math.abs(to[0] - from[0]) > Math.abs(to[1] - from[1]);
  const [x, y] = level ? [middleX, middleY - aside] : [middleX - aside, middleY];
  return html`<circle class="slow" cx=${x} cy=${y} r="9" /><text x=${x} y=${y}>${+speedLimit.toPrecision(2)}</text>`;
}

function aboutLane({ from, to, capacity, only, speedLimit }) {
  const speed = speedLimit && `${speedLimit} m/s at most`;
  const limits = [capacity && holds(capacity), only && `only ${listed(only)}`, speed];
  return [`lane ${from}-${to}`, ...limits.filter(Boolean)].join("\n");
}

/** In each region that holds several robots, how many. Parking has its letter there. */
export function Capacities({ floor, lens }) {
  if (lens.room < LEGIBLE) return null;
  const several = floor.regions.filter((region) => region.capacity > 1 && !region.parking);
  const size = Math.min(13, lens.room * 1.2);
  return several.map((region) => {
    const [x, y] = lens.point(region);
    return html`<text class="capacity" x=${x} y=${y} font-size=${size}>${region.capacity}</text>`;
  });
}
