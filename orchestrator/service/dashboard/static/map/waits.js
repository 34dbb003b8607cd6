// Who waits for whom: an arrow to each robot that is waited for, and a glow on what the chosen one waits for.
import { classes, html } from "#/html.js";
import { outline } from "#/map/limits.js";

const HEAD = 5; // pixels
const FAR = 150; // pixels. Longer arrows are faint, or those of a large fleet would hide the map
const BOW = 0.22; // of an arrow's length, so that it does not hide in the lane

/** `robots` are the markers on this floor. */
export function Waits({ site, floor, lens, robots, focus }) {
  const marker = new Map(robots.map((one) => [one.name, one]));
  const queue = queueAhead(marker, focus.robots);
  const arrows = (from) => {
    const { wait } = from.robot;
    const others = wait.for.map((name) => marker.get(name)).filter(Boolean);
    const far = others.some((to) => Math.hypot(to.x - from.x, to.y - from.y) > FAR);
    const faint = focus.narrow ? !queue.has(from.name) : far && !wait.stuck;
    const kind = classes("wait", { stuck: wait.stuck, faint });
    const shape = others.map((to) => arrow(from, to, lens.dot + 2));
    return html`<path key=${from.name} class=${kind} d=${shape.join("")} />`;
  };
  const wanted = marker.get(focus.robot)?.robot.wait;
  const glow = () =>
    html`<path class="wanted" d=${outline(site, floor, lens, parts(site, wanted))} stroke-width=${2 * lens.room + 9} />`;
  return html`${wanted && glow()}<g>${robots.filter((one) => one.robot.wait).map(arrows)}</g>`;
}

/** These robots, those that they wait for, and so on. */
function queueAhead(marker, names) {
  const queue = new Set(names);
  for (const name of queue) for (const other of marker.get(name)?.robot.wait?.for ?? []) queue.add(other);
  return queue;
}

function parts(site, { kind, names }) {
  if (kind === "zone") return site.zones.find((zone) => zone.name === names[0]) ?? {};
  return kind === "lane" ? { lanes: [names] } : { regions: names };
}

/** It begins and ends `clear` pixels from the middle of each marker. */
function arrow(from, to, clear) {
  const [right, down] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(right, down);
  if (length < 2 * clear + 2) return "";
  const bow = Math.min(BOW, 24 / length);
  const bend = { x: from.x + right / 2 + down * bow, y: from.y + down / 2 - right * bow };
  const toBend = (point, pixels, turn = 0) => {
    const angle = Math.atan2(bend.y - point.y, bend.x - point.x) + turn;
    return { x: point.x + pixels * Math.cos(angle), y: point.y + pixels * Math.sin(angle) };
  };
  const tip = toBend(to, clear);
  const barb = (turn) => toBend(tip, Math.min(HEAD, length / 4), turn);
  const at = ({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`;
  return `M${at(toBend(from, clear))}Q${at(bend)} ${at(tip)}M${at(barb(0.5))}L${at(tip)}L${at(barb(-0.5))}`;
}
