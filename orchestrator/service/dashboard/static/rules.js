// The list of the rules in force, with those that were added live first.
import { html } from "#/html.js";
import { List } from "#/list.js";
import { byName } from "#/words.js";

const source = (rule) => (rule.live ? "live" : "scenario");

export function Rules({ scene, focus, choose }) {
  const rows = [...scene.rules].sort((a, b) => b[1].live - a[1].live || byName(a[0], b[0]));
  const row = (name, rule, tabindex) => html`
    <button type="button" class="row" tabindex=${tabindex} aria-pressed=${focus.rule === name}
      onClick=${() => choose(focus.rule === name ? null : { rule: name })}>
      <span class="line">
        <b class="name">${name}</b><span class=${rule.live ? "state active" : "state"}>${source(rule)}</span>
      </span>
      <code class="formula">${rule.formula}</code>
      <span class="formula">in ${rule.regions.join(", ") || "any region"}</span>
    </button>`;
  const words = (rule) => `${source(rule)} ${rule.formula}`;
  return html`<${List} noun="rule" rows=${rows} words=${words} row=${row} chosen=${focus.rule} />`;
}
