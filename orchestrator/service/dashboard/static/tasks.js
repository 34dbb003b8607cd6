// The list of tasks: those that need attention, then the other live ones, then the latest to end.
import { useMemo } from "preact/hooks";
import { html } from "#/html.js";
import { List } from "#/list.js";
import { listed, time } from "#/words.js";

const URGENCY = { blocked: 0, waiting: 1, submitted: 2, active: 2 };
const urgency = (task) => URGENCY[task.state] ?? 3;
const inOrder = ([, a], [, b]) => urgency(a) - urgency(b) || (b.ended ?? 0) - (a.ended ?? 0) || b.number - a.number;

export function Tasks({ scene, now, focus, choose, controls }) {
  const rows = useMemo(() => [...scene.tasks].sort(inOrder), [scene.tasks]);
  const sharing = useMemo(() => sharers(scene.subtasks), [scene.subtasks]);
  const row = (name, task, tabindex) => {
    const chosen = focus.task === name;
    return html`
      <button type="button" class="row" tabindex=${tabindex} aria-pressed=${chosen}
        onClick=${() => choose(chosen ? null : { task: name })}>
        <span class="line"><b class="name">${name}</b><span class="state ${task.state}">${task.state}</span></span>
        <code class="formula">${task.formula}</code>
        ${task.reason && html`<span class="reason ${task.state}">${task.reason}</span>`}
        <${Terms} task=${task} now=${now} shares=${[...(sharing.get(name) ?? [])].filter((other) => other !== name)} />
        <${Facts} task=${task} now=${now} />
      </button>
      ${controls && task.ended === null && controls(name, task, tabindex)}`;
  };
  const words = (task) => `${task.state} ${task.formula}`;
  return html`<${List} noun="task" rows=${rows} words=${words} row=${row} chosen=${focus.task} />`;
}

/** For each task, those that its unfinished runs serve. Sets are shared where they can be: one run may serve many. */
function sharers(subtasks) {
  const found = new Map();
  for (const { state, behavior, tasks } of subtasks.values()) {
    if (state === "finished" || !behavior || tasks.length < 2) continue;
    const served = new Set(tasks);
    for (const name of tasks) found.set(name, found.has(name) ? new Set([...found.get(name), ...tasks]) : served);
  }
  return found;
}

function Terms({ task: { robots, sameRobot, notBefore, preempt, submitted, ended }, now, shares }) {
  const terms = [
    robots && `only ${listed(robots)}`,
    sameRobot && "same robot",
    notBefore && ended === null && now < submitted + notBefore && `not before ${time(submitted + notBefore)}`,
    preempt && "pre-empts",
    shares.length > 0 && `shares a run with ${listed(shares)}`,
  ].filter(Boolean);
  return terms.length > 0 && html`<span class="formula">${terms.join(" · ")}</span>`;
}

function Facts({ task: { submitted, ended, deadline, priority, steps, done }, now }) {
  const age = (ended ?? now) - submitted;
  const late = deadline !== null && age > deadline;
  return html`
    <span class="facts">
      ${steps > 0 && html`<progress max=${steps} value=${done} /><span>${done} of ${steps}</span>`}
      <span>${ended === null ? `since ${time(submitted)}` : `ended at ${time(ended)}, after ${time(age)}`}</span>
      ${priority !== 1 && html`<span>priority ${priority}</span>`}
      ${late && html`<span class="late">${time(age - deadline)} late</span>`}
      ${!late && deadline !== null && ended === null && html`<span>due ${time(submitted + deadline)}</span>`}
    </span>`;
}
