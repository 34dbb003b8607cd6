import { html } from "#/html.js";

/** One stop for the Tab key. Arrows, Home and End move along it. `tabs` is a list of [key, label]. */
export function Tabs({ label, tabs, current, onChange }) {
  const index = tabs.findIndex(([key]) => key === current);
  const onKeyDown = (event) => {
    const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const next = (target + tabs.length) % tabs.length;
    event.currentTarget.children[next].focus();
    onChange(tabs[next][0]);
  };
  const tab = ([key, text]) => html`
    <button type="button" role="tab" key=${key} aria-selected=${key === current} tabindex=${key === current ? 0 : -1}
      onClick=${() => onChange(key)}>${text}</button>`;
  return html`<div class="tabs" role="tablist" aria-label=${label} onKeyDown=${onKeyDown}>${tabs.map(tab)}</div>`;
}
