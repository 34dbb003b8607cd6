// What an operator can do to a live task, in its row: retry it, change its terms, or cancel it.
import { useEffect, useRef, useState } from "preact/hooks";
import { html } from "#/html.js";
import { tell } from "#/live/api.js";
import { PREEMPT, Switch } from "#/live/terms.js";
import { duration, withTimes } from "#/live/times.js";

/** `act` sends an event, and shows a failure under the words that it is given. */
export function Controls({ name, task, tabindex, act }) {
  const [changing, setChanging] = useState(false);
  const ref = useRef();
  const focusRow = () => ref.current?.closest("li").querySelector(".row").focus(); // what has the focus is about to go
  const send = (event) => {
    focusRow();
    act({ event, task: name }, `${name} may not be ${event}`);
  };
  const close = () => {
    focusRow();
    setChanging(false);
  };
  const button = (text, onClick, expanded) => html`
    <button type="button" class="small" tabindex=${tabindex} aria-label="${text} ${name}" aria-expanded=${expanded}
      onClick=${onClick}>${text}</button>`;
  return html`
    <div class="controls" ref=${ref}>
      ${task.retry && button("Retry", (event) => event.detail < 2 && send("retried"))}
      ${button("Change", () => setChanging(!changing), changing)}
      <${Cancel} name=${name} tabindex=${tabindex} onCancel=${() => send("cancelled")} />
    </div>
    ${changing && html`<${Change} name=${name} task=${task} onClose=${close} />`}`;
}

/** It takes two presses, since rows move and a cancellation cannot be undone. */
function Cancel({ name, tabindex, onCancel }) {
  const [armed, setArmed] = useState(false);
  const press = () => {
    setArmed(!armed);
    if (armed) onCancel();
  };
  return html`
    <button type="button" class=${armed ? "small cancel armed" : "small cancel"} tabindex=${tabindex} onClick=${press}
      aria-label="${armed ? "Confirm: cancel" : "Cancel"} ${name}" onBlur=${() => setArmed(false)}>
      ${armed ? "Confirm" : "Cancel"}
    </button>`;
}

/** It sends only what has been edited, so that it undoes nobody else's change. */
function Change({ name, task, onClose }) {
  const [edits, setEdits] = useState({});
  const [mistake, setMistake] = useState(null);
  const first = useRef();
  useEffect(() => first.current.focus(), []);
  const edit = (change) => setEdits((old) => ({ ...old, ...change }));
  const present = { priority: String(task.priority), deadline: task.deadline === null ? "" : duration(task.deadline) };
  const field = (key) => ({
    value: edits[key] ?? present[key],
    onInput: (event) => edit({ [key]: event.target.value }),
  });
  const save = async (event) => {
    event.preventDefault();
    const terms = "deadline" in edits ? { ...edits, deadline: edits.deadline.trim() || null } : edits;
    try {
      const timed = await withTimes(terms, { task: name });
      if (Object.keys(timed).length) await tell({ event: "changed", task: name, ...timed });
      onClose();
    } catch (error) {
      setMistake(error.message);
    }
  };
  const onKeyDown = (event) => {
    event.stopPropagation(); // the list would take the arrows, Home and End
    if (event.key === "Escape") onClose();
  };
  return html`
    <form class="change" aria-label="Terms of ${name}" onSubmit=${save} onKeyDown=${onKeyDown}>
      <label>Priority<input inputmode="decimal" required ref=${first} ...${field("priority")} /></label>
      <label>Due<input placeholder="none" autocomplete="off" ...${field("deadline")} /></label>
      <${Switch} checked=${edits.preempt ?? Boolean(task.preempt)} onChange=${(preempt) => edit({ preempt })}
        title=${PREEMPT}>Pre-empt<//>
      <button class="primary">Save</button>
      <p class="aside">Due is a time of day (14:30), or a duration from submission (1h30m).</p>
      ${mistake && html`<p class="mistake" role="alert">${mistake}</p>`}
    </form>`;
}
