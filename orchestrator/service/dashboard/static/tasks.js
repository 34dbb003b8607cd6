// The list of tasks: those that need attention, then the other live ones, then the latest to end.
import { useMemo, useRef, useState } from "preact/hooks";
import { html } from "#/html.js";
import { List } from "#/list.js";
import { time } from "#/words.js";

const URGENCY = { blocked: 0, waiting: 1, submitted: 2, active: 2 };
const urgency = (task) => URGENCY[task.state] ?? 3;
const inOrder = ([, a], [, b]) => urgency(a) - urgency(b) || (b.ended ?? 0) - (a.ended ?? 0) || b.number - a.number;

export function Tasks({ scene, now, focus, choose, onCancel }) {
  const rows = useMemo(() => [...scene.tasks].sort(inOrder), [scene.tasks]);
  const row = (name, task, tabindex) => {
    const chosen = focus.task === name;
    return html`
      <button type="button" class="row" tabindex=${tabindex} aria-pressed=${chosen}
        onClick=${() => choose(chosen ? null : { task: name })}>
        <span class="line"><b class="name">${name}</b><span class="state ${task.state}">${task.state}</span></span>
        <code class="formula">${task.formula}</code>
        ${task.reason && html`<span class="reason ${task.state}">${task.reason}</span>`}
        <${Facts} task=${task} now=${now} />
      </button>
      ${onCancel && task.ended === null && html`<${Cancel} name=${name} tabindex=${tabindex} onCancel=${onCancel} />`}`;
  };
  const words = (task) => `${task.state} ${task.formula}`;
  return html`<${List} noun="task" rows=${rows} words=${words} row=${row} chosen=${focus.task} />`;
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

/** It takes two presses, since rows move and a cancellation cannot be undone. */
function Cancel({ name, tabindex, onCancel }) {
  const [armed, setArmed] = useState(false);
  const ref = useRef();
  const press = () => {
    setArmed(!armed);
    if (!armed) return;
    ref.current.previousElementSibling.focus(); // this button is about to go
    onCancel(name);
  };
  return html`
    <button type="button" ref=${ref} class=${armed ? "cancel armed" : "cancel"} tabindex=${tabindex} onClick=${press}
      aria-label="${armed ? "Confirm: cancel" : "Cancel"} ${name}" onBlur=${() => setArmed(false)}>
      ${armed ? "Confirm" : "Cancel"}
    </button>`;
}
