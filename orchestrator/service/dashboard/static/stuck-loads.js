// The loads that stay aboard until a person acts, also those of tasks that have ended.
import { html } from "#/html.js";

export function StuckLoads({ loads, onRetry }) {
  if (!loads.size) return null;
  const retry = (task) => html`
    <button type="button" class="primary" aria-label="Unload again for ${task}"
      onClick=${(event) => event.detail < 2 && onRetry(task)}>Retry</button>`;
  const item = ([run, one]) => html`
    <li key=${run}>
      <span>
        <b>${one.run}</b>
        <small>Aboard ${one.robots.join(", ")} in ${one.at}</small>
        ${one.cause}
        <small>Remedy: ${one.remedy}</small>
      </span>
      ${onRetry && one.retry && retry(one.retry)}
    </li>`;
  return html`
    <section class="panel attention" aria-label="Stuck loads">
      <header><h2>Stuck loads (${loads.size})</h2></header>
      <ul class="scroll">${[...loads].map(item)}</ul>
    </section>`;
}
