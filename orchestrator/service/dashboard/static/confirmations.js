// The teams that have done an action, and wait for a person to say so.
import { useState } from "preact/hooks";
import { html } from "#/html.js";
import { time } from "#/words.js";

export function Confirmations({ confirmations, now, onConfirm }) {
  if (!confirmations.size) return null;
  const longestFirst = [...confirmations].sort(([, a], [, b]) => a.since - b.since);
  const item = ([run, one]) => html`
    <li key="${run} ${one.since}">
      <span>
        <b>${one.stage ? `${one.stage} of ${one.run}` : one.run}</b>
        <small>${one.robots.join(", ")} in ${one.at}, for ${time(now - one.since)}</small>
      </span>
      ${onConfirm && html`<${Confirm} robot=${one.robots[0]} onConfirm=${onConfirm} />`}
    </li>`;
  return html`
    <section class="panel attention" aria-label="Awaiting confirmation">
      <header><h2>Awaiting confirmation (${confirmations.size})</h2></header>
      <ul class="scroll">${longestFirst.map(item)}</ul>
    </section>`;
}

/** An event confirms whatever the team is at by then, so neither a double click nor a second press sends another. */
function Confirm({ robot, onConfirm }) {
  const [sent, setSent] = useState(false);
  const press = async (event) => {
    if (sent || event.detail > 1) return;
    setSent(true);
    setSent(await onConfirm(robot));
  };
  return html`
    <button type="button" class="primary" aria-label="Confirm the action of ${robot}" aria-disabled=${sent}
      onClick=${press}>Confirm</button>`;
}
