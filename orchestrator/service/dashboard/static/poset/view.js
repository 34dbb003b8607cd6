// The live R-poset: subtasks, the orders between them, and the pairs that may not overlap.
import { useMemo, useState } from "preact/hooks";
import { html } from "#/html.js";
import { Blank, Key, Panel, Tool } from "#/panel.js";
import { groupsOf } from "#/poset/groups.js";
import { LINE, layOut, linesOf, shapeOf } from "#/poset/layout.js";
import { useSize } from "#/size.js";
import { counted, shortened } from "#/words.js";

const MOST = 600; // subtasks in the picture, since laying out more would stall the page
const LEAST_SCALE = 0.72; // to which a wide group shrinks before it scrolls

const LEGEND = html`
  <${Key} sign="frame pending">to do<//>
  <${Key} sign="block">running<//>
  <${Key} sign="dashes">starts first<//>
  <${Key} sign="stroke">finishes first<//>
  <${Key} sign="dots trouble">opposed<//>`;

export function Poset({ site, scene, focus }) {
  const [zoom, setZoom] = useState(1);
  const [ref, size] = useSize();
  const picture = useMemo(() => {
    const only = focus.task === undefined ? new Set() : focus.subtasks;
    let room = MOST;
    const groups = groupsOf(scene.subtasks, only).flatMap((group) => {
      const members = group.members.slice(0, room);
      room -= members.length;
      return members.length ? [{ ...group, members }] : [];
    });
    const hidden = (only.size || scene.subtasks.size) - (MOST - room);
    const draw = (group) =>
      html`<${Group} key=${group.tasks[0]} ...${group} site=${site} zoom=${zoom} width=${size.width} />`;
    return html`
      <div class="groups">${groups.map(draw)}</div>
      ${!groups.length && html`<${Blank}>No task is under way.<//>`}
      ${hidden > 0 && html`<${Blank}>${counted(hidden, "more subtask")} not shown. Choose a task to see its own.<//>`}`;
  }, [site, scene.subtasks, focus.task, zoom, size.width]);
  const tools = html`
    <span class="aside">${counted(scene.subtasks.size, "subtask")}</span>
    <${Tool} label="Smaller" onClick=${() => setZoom(Math.max(0.2, zoom / 1.25))}>−<//>
    <${Tool} label="Larger" onClick=${() => setZoom(Math.min(3, zoom * 1.25))}>+<//>`;
  return html`
    <${Panel} kind="poset" title="R-poset" tools=${tools} legend=${LEGEND}>
      <div class="scroll" ref=${ref} tabindex="0" role="group" aria-label="Subtasks and their orders">${picture}</div>
    <//>`;
}

function Group({ tasks, members, site, zoom, width }) {
  const shape = shapeOf(members);
  const layout = useMemo(() => layOut(shape), [JSON.stringify(shape)]);
  const scale = zoom * Math.min(1, Math.max(LEAST_SCALE, (width - 44) / layout.width));
  const arrow = ({ kind, path, head }) =>
    html`<g class="link ${kind}"><path d=${path} /><path class="head" d=${head} /></g>`;
  const box = ([id, subtask]) =>
    html`<${Box} key=${id} subtask=${subtask} box=${layout.box(id)} colour=${site.behaviorColour(subtask.behavior)} />`;
  return html`
    <figure>
      <figcaption>${tasks.join(" × ")}</figcaption>
      <svg viewBox="0 0 ${layout.width} ${layout.height}" width=${layout.width * scale} height=${layout.height * scale}>
        <g transform=${layout.mirror}>${layout.arrows.map(arrow)}</g>
        ${members.map(box)}
      </svg>
    </figure>`;
}

function Box({ subtask, box, colour }) {
  const lines = linesOf(subtask);
  const serves = `${subtask.state === "finished" ? "✓ " : ""}${subtask.tasks.join(", ")}`;
  return html`
    <g class="subtask ${subtask.state}" style=${{ color: colour }}
      transform="translate(${box.x - box.width / 2} ${box.y - box.height / 2})">
      <title>${[...subtask.lines, `${subtask.state}, for ${subtask.tasks.join(", ")}`].join("\n")}</title>
      <rect width=${box.width} height=${box.height} rx="6" />
      ${lines.map((line, index) => html`<text x=${box.width / 2} y=${(index + 1) * LINE + 2}>${line}</text>`)}
      <text class="serves" x=${box.width / 2} y=${box.height - 7}>${shortened(serves, box.width / 6.5)}</text>
    </g>`;
}
