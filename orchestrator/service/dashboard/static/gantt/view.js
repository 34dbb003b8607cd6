// The Gantt chart, with a row for each robot that has work. Only the rows in sight are drawn.
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { Bar } from "#/gantt/bar.js";
import { fitted, reach, ticks } from "#/gantt/window.js";
import { classes, html } from "#/html.js";
import { Blank, Key, Panel, Tool } from "#/panel.js";
import { useSize } from "#/size.js";
import { byName, shortened, time } from "#/words.js";

const NO_TEAM = ""; // the row of interrupted runs

export function Gantt({ site, scene, now, focus, extent }) {
  const [zoomed, setZoomed] = useState(null);
  const [ref, size] = useSize();
  const [top, setTop] = useState(0);
  const bars = useMemo(() => [...scene.runs.values(), ...scene.plan.values()], [scene.runs, scene.plan]);
  const rows = useMemo(() => rowsOf(bars, focus), [bars, focus.task]);
  const [from, to] = zoomed ?? fitted(bars, now, extent);
  const height = Math.min(30, Math.max(20, Math.floor(size.height / (rows.length || 1))));
  const gutter = 24 + 7 * rows.reduce((most, [name]) => Math.max(most, Math.min(16, name ? name.length : 7)), 3);
  const x = (t) =>
    gutter + ((Math.min(Math.max(t, from), to) - from) / (to - from)) * Math.max(1, size.width - gutter - 22);
  const marks = ticks([from, to], Math.max(2, size.width / 90));
  const present = now >= from && now <= to;
  useLayoutEffect(() => {
    const index = rows.findIndex(([name]) => name === focus.robot);
    if (index >= 0) ref.current.scrollTop = index * height - size.height / 2;
  }, [focus.robot]);

  const inWindow = (bar) => reach(bar, now)[0] < to && reach(bar, now)[1] > from;
  const draw = (part) => (bar) =>
    html`
    <${Bar} ...${{ bar, part, x, height, now }} colour=${site.behaviorColour(bar.behavior)}
      faint=${focus.subtasks.size > 0 && !focus.subtasks.has(bar.subtask)}
      tasks=${scene.subtasks.get(bar.subtask)?.tasks} />`;
  const first = Math.max(0, Math.floor(top / height) - 4);
  const row = ([name, own], index) => html`
    <g key=${name} class=${classes("lane", { odd: (first + index) % 2, singled: name === focus.robot })}
      transform="translate(0 ${(first + index) * height})">
      <rect class="stripe" width="100%" height=${height} />
      <text class="robot" x="12" y=${height / 2}>${name ? shortened(name, 16) : "no team"}<title>${name}</title></text>
      ${["planned", "actual"].map((part) => own.filter(inWindow).map(draw(part)))}
    </g>`;
  const tools = html`<${Tools} from=${from} to=${to} now=${now} onChange=${setZoomed} />`;
  return html`
    <${Panel} kind="gantt" title="Schedule" tools=${tools} legend=${html`<${Legend} site=${site} />`}>
      <svg class="axis" aria-hidden="true">
        ${rows.length > 0 && marks.map((t) => html`<text x=${x(t)} y="13">${time(t)}</text>`)}
        ${rows.length > 0 && present && html`<path class="now" d="M${x(now) - 4} 15h8l-4 6z" />`}
      </svg>
      <div class="scroll" ref=${ref} tabindex="0" role="group" aria-label="Runs by robot"
        onScroll=${(event) => setTop(event.target.scrollTop)}>
        ${!rows.length && html`<${Blank}>Nothing is planned yet.<//>`}
        <svg height=${rows.length * height}>
          <path class="grid" d=${marks.map((t) => `M${x(t)} 0V${rows.length * height}`).join("")} />
          ${rows.slice(first, first + Math.ceil(size.height / height) + 8).map(row)}
          ${present && html`<path class="now" d="M${x(now)} 0V${rows.length * height}" />`}
        </svg>
      </div>
    <//>`;
}

/** With a live task chosen, only the robots that work for it. */
function rowsOf(bars, focus) {
  const rows = new Map();
  for (const bar of bars) {
    for (const name of bar.team.length ? bar.team : [NO_TEAM])
      (rows.get(name) ?? rows.set(name, []).get(name)).push(bar);
  }
  const wanted = ([, own]) => !focus.subtasks.size || own.some((bar) => focus.subtasks.has(bar.subtask));
  return [...rows].filter(wanted).sort((a, b) => byName(a[0], b[0]));
}

function Tools({ from, to, now, onChange }) {
  const span = to - from;
  const show = (start, length) => onChange([Math.max(0, start), Math.max(0, start) + length]);
  const middle = now >= from && now <= to ? now : from + span / 2;
  return html`
    <${Tool} label="Earlier" onClick=${() => show(from - span / 2, span)}>‹<//>
    <${Tool} label="Later" onClick=${() => show(from + span / 2, span)}>›<//>
    <${Tool} label="Show more time" onClick=${() => show(middle - span, Math.min(span * 2, 1e8))}>−<//>
    <${Tool} label="Show less time" onClick=${() => show(middle - span / 4, Math.max(span / 2, 5))}>+<//>
    <${Tool} label="Follow the work" onClick=${() => onChange(null)}>Fit<//>`;
}

const Legend = ({ site }) => html`
  <${Key} sign="frame">planned<//>
  <${Key} sign="block">actual<//>
  ${site.behaviors.map(({ name }) => html`<${Key} sign="square" colour=${site.behaviorColour(name)}>${name}<//>`)}`;
