// The part of the form that most tasks leave alone: who does it, when, how urgently, and the objects that it brings.
import { useMemo } from "preact/hooks";
import { html } from "#/html.js";
import { brought, namesIn } from "#/live/draft.js";
import { counted } from "#/words.js";

export const Switch = ({ checked, onChange, title, children }) => html`
  <label class="switch" title=${title}>
    <input type="checkbox" checked=${checked} onChange=${(event) => onChange(event.target.checked)} />${children}
  </label>`;

export const PREEMPT = "It goes before every task of lower priority, and may interrupt their runs.";

export function Terms({ site, robots, draft, edit, field }) {
  // A browser completes a whole field, so each suggestion begins with the names that are there already.
  const earlier = draft.robots.match(/^.*,\s*/)?.[0] ?? "";
  const suggestion = (name) => html`<option value=${earlier + (name.includes(",") ? `"${name}"` : name)} />`;
  const suggestions = useMemo(() => [...site.robotTypes, ...robots].map(suggestion), [site, robots, earlier]);
  return html`
    <details class="terms">
      <summary>More<span>${summary(draft)}</span></summary>
      <div class="pair">
        <label>Robots or types<input list="robots" placeholder="any" autocomplete="off" ...${field("robots")} /></label>
        <label>Not before<input placeholder="5m, 14:30" autocomplete="off" ...${field("notBefore")} /></label>
      </div>
      <datalist id="robots">${suggestions}</datalist>
      <div class="switches">
        <${Switch} checked=${draft.sameRobot} onChange=${(sameRobot) => edit({ sameRobot })}
          title="One and the same robot is in all its runs.">Same robot<//>
        <${Switch} checked=${draft.preempt} onChange=${(preempt) => edit({ preempt })} title=${PREEMPT}>Pre-empt<//>
      </div>
      ${site.objectTypes.length > 0 && html`<${Objects} site=${site} items=${draft.objects} edit=${edit} />`}
    </details>`;
}

/** What is set still counts when this part is folded away, so its heading names it. */
function summary(draft) {
  const parts = [
    namesIn(draft.robots).join(", "),
    draft.sameRobot && "same robot",
    draft.notBefore.trim() && `not before ${draft.notBefore}`,
    draft.preempt && "pre-empts",
    brought(draft).length > 0 && counted(brought(draft).length, "object"),
  ];
  return parts.filter(Boolean).join(" · ");
}

function Objects({ site, items, edit }) {
  const regions = useMemo(() => site.regions.map(({ name }) => html`<option value=${name} />`), [site]);
  const add = () => edit({ objects: [...items, { name: "", type: site.objectTypes[0], at: "", values: new Map() }] });
  const row = (item, index) => {
    const onChange = (change) => edit({ objects: items.with(index, { ...item, ...change }) });
    const onRemove = () => edit({ objects: items.toSpliced(index, 1) });
    return html`<${NewObject} ...${{ site, item, onChange, onRemove }} title="Object ${index + 1}" />`;
  };
  return html`
    ${items.map(row)}
    <datalist id="regions">${regions}</datalist>
    <button type="button" class="small" onClick=${add}>Add an object that it brings</button>`;
}

function NewObject({ site, item, title, onChange, onRemove }) {
  const field = (key) => ({ value: item[key], onInput: (event) => onChange({ [key]: event.target.value }) });
  const triggered = site.templates.filter((template) => template.trigger === item.type);
  const keys = new Set(triggered.flatMap((template) => template.placeholders));
  const value = (key) => html`
    <label key=${key}>$${key}
      <input autocomplete="off" value=${item.values.get(key) ?? ""}
        onInput=${(event) => onChange({ values: new Map(item.values).set(key, event.target.value) })} />
    </label>`;
  return html`
    <div class="new-object" role="group" aria-label=${title}>
      <label>Object<input autocomplete="off" ...${field("name")} /></label>
      <label>Type
        <select value=${item.type} onChange=${(event) => onChange({ type: event.target.value, values: new Map() })}>
          ${site.objectTypes.map((type) => html`<option value=${type}>${type}</option>`)}
        </select>
      </label>
      <label>In region<input list="regions" autocomplete="off" ...${field("at")} /></label>
      <button type="button" class="tool" aria-label="Remove" title="Remove" onClick=${onRemove}>×</button>
      ${[...keys].filter((key) => key !== "object" && key !== "at").map(value)}
    </div>`;
}
