// The list of robots, with those in trouble first.
import { useMemo } from "preact/hooks";
import { classes, html } from "#/html.js";
import { List } from "#/list.js";
import { byName, time } from "#/words.js";

const LOW_BATTERY = 20;
const notes = (robot) => ["offline", "stranded", "overdue"].filter((note) => robot[note]);
const inTrouble = (robot) =>
  ["failed", "paused"].includes(robot.condition) ||
  Boolean(robot.unconfirmed || robot.wait?.stuck) ||
  notes(robot).length > 0;

/** Its condition, or what exactly it is at, if that says more. */
export function activity({ condition, unconfirmed, unloading, wait }) {
  if (wait) return "waiting";
  if (condition !== "working") return condition;
  return unconfirmed ? "awaiting confirmation" : unloading ? "unloading" : condition;
}

export function whereabouts(robot) {
  const region = robot.lane ? `${robot.at} → ${robot.lane.to}` : `${robot.stranded ? "beyond" : "in"} ${robot.at}`;
  const place = robot.load ? `${region} with ${robot.load} aboard` : region;
  if (!robot.run) return place;
  return `${place} · ${robot.condition === "working" ? "" : "next: "}${robot.run}`;
}

export function Robots({ site, scene, focus, choose }) {
  return useMemo(() => {
    const rows = [...scene.robots].sort((a, b) => inTrouble(b[1]) - inTrouble(a[1]) || byName(a[0], b[0]));
    const row = (name, robot, tabindex) => html`
      <button type="button" class="row" tabindex=${tabindex} aria-pressed=${focus.robot === name}
        onClick=${() => choose(focus.robot === name ? null : { robot: name })}>
        <span class="line">
          <i class="sign dot" style=${{ color: site.typeColour(robot.type) }} />
          <b class="name">${name} <small>${robot.type}</small></b>
          ${robot.battery !== undefined && html`<${Battery} charge=${robot.battery} />`}
          ${notes(robot).map((note) => html`<span class="state failed">${note}</span>`)}
          <span class="state ${robot.unconfirmed || robot.wait ? "waiting" : robot.condition}">${activity(robot)}</span>
        </span>
        <span class="whereabouts">${whereabouts(robot)}</span>
        ${robot.wait && html`<span class="whereabouts whole">${robot.wait.reason} (since ${time(robot.wait.since)})</span>`}
      </button>`;
    const load = (robot) => robot.load && `${robot.load} aboard`;
    const words = (robot) =>
      [robot.type, robot.condition, activity(robot), robot.at, load(robot), ...notes(robot)].join(" ");
    return html`<${List} noun="robot" rows=${rows} words=${words} row=${row} chosen=${focus.robot} />`;
  }, [site, scene.robots, focus.robot]);
}

const Battery = ({ charge }) => html`
  <span class=${classes("battery", { low: charge <= LOW_BATTERY })} title="Battery">
    <progress max="100" value=${charge} aria-label="Battery" />${charge}%
  </span>`;
