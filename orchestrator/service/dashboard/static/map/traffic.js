// What moves: robots, their routes and waits, and objects.
import { classes, html } from "#/html.js";
import { markers } from "#/map/placement.js";
import { Waits } from "#/map/waits.js";
import { activity, whereabouts } from "#/robots.js";
import { shortened } from "#/words.js";

const FEW_ROUTES = 20; // more would hide the robots
const FEW_NAMES = 40; // more need more room each, or those in a queue overlap

export function Traffic({ site, floor, lens, scene, now, focus, choose }) {
  const all = markers(site, floor, lens, scene, now);
  const robots = all.filter((marker) => marker.robot);
  const singled = ({ name }) => focus.robots.has(name);
  const awaited = new Set(robots.filter(singled).flatMap((one) => one.robot.wait?.for ?? []));
  const onItsWay = ({ robot }) => robot.lane || robot.wait;
  const routed = robots.filter((one) => one.robot.route && (focus.narrow ? singled(one) : onItsWay(one)));
  const at = ({ x, y }) => ({ transform: `translate(${x.toFixed(1)}px, ${y.toFixed(1)}px)` });
  const tag = (name) => html`<text class="tag" y=${-lens.dot - 4}>${shortened(name, 16)}</text>`;
  const side = 2 * lens.dot + 2;
  const frame = () => html`<rect class="load" x=${-side / 2} y=${-side / 2} width=${side} height=${side} rx="2" />`;
  const roomy = lens.room > (robots.length > FEW_NAMES ? 18 : 11);
  const named = (marker) =>
    focus.robot === marker.name ||
    awaited.has(marker.name) ||
    (marker.crowd === 1 && (focus.narrow ? singled(marker) : roomy && onItsWay(marker)));
  const route = (marker) => html`
    <path key=${marker.name} class=${classes("route", { singled: singled(marker) })} d=${way(site, floor, lens, marker)}
      stroke=${site.typeColour(marker.robot.type)} />`;
  const robot = (marker) => {
    const { name, robot } = marker;
    const kind = classes(`marker robot ${robot.condition}`, {
      singled: singled(marker),
      unconfirmed: robot.unconfirmed,
      waits: robot.wait,
      faint: focus.narrow && !singled(marker) && !awaited.has(name),
    });
    return html`
      <g key=${name} class=${kind} style=${{ ...at(marker), color: site.typeColour(robot.type) }}
        onClick=${() => choose(focus.robot === name ? null : { robot: name })}>
        <title>${name} (${robot.type}), ${activity(robot)}${"\n"}${whereabouts(robot)}${robot.wait && `\n${robot.wait.reason}`}</title>
        <circle r=${focus.robot === name ? Math.max(lens.dot, 6) : lens.dot - 0.4} />
        ${robot.condition === "failed" && html`<path d="M-3-3L3 3M-3 3L3-3" />`}
        ${robot.load && frame()}
        ${named(marker) && tag(name)}
      </g>`;
  };
  const object = (marker) => html`
    <g key=${marker.name} class="marker object" style=${at(marker)}>
      <title>${marker.name} (${marker.object.type})</title>
      <path d="M0 ${-lens.dot * 1.1}L${lens.dot * 1.1} 0 0 ${lens.dot * 1.1} ${-lens.dot * 1.1} 0z" />
      ${roomy && marker.crowd === 1 && tag(marker.name)}
    </g>`;
  return html`
    <g class=${routed.length > FEW_ROUTES ? "many" : ""}>${routed.map(route)}</g>
    <${Waits} ...${{ site, floor, lens, robots, focus }} />
    <g>${robots.map(robot)}</g>
    <g>${all.filter((marker) => marker.object).map(object)}</g>`;
}

/** The pen lifts for the stretches on other floors. */
function way(site, floor, lens, { x, y, robot }) {
  const step = (name, index) => {
    if (!floor.has(name)) return "";
    return `${floor.has(robot.route[index - 1] ?? robot.at) ? "L" : "M"}${lens.point(site.region.get(name))}`;
  };
  return `M${x},${y}${robot.route.map(step).join("")}`;
}
