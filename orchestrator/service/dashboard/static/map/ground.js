// What does not move: zones, lanes, closed lanes, regions, parking, bans and regions' names.
import { classes, html } from "#/html.js";
import { Capacities, holds, LaneLimits, laneWidth, Zones } from "#/map/limits.js";
import { caption, names } from "#/map/names.js";

const FEW_BAYS = 12; // more are not enlarged, or they would be taken for robots

export function Ground({ site, floor, lens, bans, closed, singled }) {
  const point = (name) => lens.point(site.region.get(name));
  const stroke = (lane) => `M${point(lane.from)}L${point(lane.to)}`;
  const shut = [...closed.values()].filter((lane) => floor.has(lane.from) || floor.has(lane.to));
  const banned = new Map();
  for (const ban of bans.values()) banned.set(ban.region, [...(banned.get(ban.region) ?? []), ban]);
  const parking = floor.regions.filter((region) => region.parking);
  const bay = parking.length > FEW_BAYS ? lens.room : Math.max(lens.room, 6);
  const arrow = (lane) =>
    html`<path class="one-way" d="M-3-4L3 0-3 4" transform=${midway(point(lane.from), point(lane.to))} />`;
  const barrier = (lane) => {
    const [from, to] = [lane.from, lane.to].map((end, index) => (floor.has(end) ? end : [lane.to, lane.from][index]));
    return html`
      <g class="closed">
        <title>The lane between ${lane.from} and ${lane.to} is closed</title>
        <path class="shut" d=${stroke({ from, to })} />
        <path class="cross" d="M-5-5L5 5M-5 5L5-5" transform=${midway(point(from), point(to))} />
      </g>`;
  };
  const disc = (region) => {
    const [x, y] = lens.point(region);
    const against = banned.get(region.name) ?? [];
    const marks = { banned: against.length, parking: region.parking, singled: singled?.includes(region.name) };
    const kind = classes("region", { ...marks, exit: floor.exits.has(region.name) });
    const notes = against.map((ban) => `banned to ${ban.who} by ${ban.why}`);
    const facts = [region.parking && "parking", region.capacity && holds(region.capacity)].filter(Boolean);
    const about = [caption(region, floor), ...facts, ...notes].join("\n");
    const radius = marks.banned || marks.singled ? Math.max(lens.room, 6) : region.parking ? bay : lens.room;
    return html`<circle class=${kind} cx=${x} cy=${y} r=${radius}><title>${about}</title></circle>`;
  };
  const letter = (region) => {
    const [x, y] = lens.point(region);
    return html`<text class="bay" x=${x} y=${y} font-size=${Math.min(16, bay * 1.3)}>P</text>`;
  };
  const byWidth = Map.groupBy(floor.lanes, (lane) => laneWidth(site, lens, lane));
  const alike = ([width, lanes]) => html`<path class="lanes" d=${lanes.map(stroke).join("")} stroke-width=${width} />`;
  return html`
    <${Zones} ...${{ site, floor, lens }} />
    ${[...byWidth].map(alike)}
    <${LaneLimits} ...${{ site, floor, lens }} />
    ${lens.room > 4 && floor.lanes.filter((lane) => lane.oneWay).map(arrow)}
    ${floor.regions.map(disc)}
    ${bay >= 6 && parking.map(letter)}
    <${Capacities} ...${{ floor, lens }} />
    ${shut.map(barrier)}
    ${names(floor, lens, banned)}`;
}

function midway([x, y], [toX, toY]) {
  return `translate(${(x + toX) / 2} ${(y + toY) / 2}) rotate(${(Math.atan2(toY - y, toX - x) * 180) / Math.PI})`;
}
