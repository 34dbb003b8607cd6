// The frame of a view: its title and tools above, and its legend below.
import { html } from "#/html.js";

export const Panel = ({ kind, title, tools, legend, children }) => html`
  <section class="panel ${kind}" aria-label=${title}>
    <header><h2>${title}</h2>${tools}</header>
    ${children}
    <footer class="legend">${legend}</footer>
  </section>`;

export const Key = ({ sign, colour, children }) =>
  html`<span class="key"><i class="sign ${sign}" style=${{ color: colour }} />${children}</span>`;

export const Tool = ({ label, onClick, children }) =>
  html`<button type="button" class="tool" aria-label=${label} title=${label} onClick=${onClick}>${children}</button>`;

export const Blank = ({ children }) => html`<p class="blank">${children}</p>`;
