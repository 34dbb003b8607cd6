// The page that the dashboard and the report share. Each adds its own status, form and footer.
import { useMemo, useState } from "preact/hooks";
import { Confirmations } from "#/confirmations.js";
import { focusOn } from "#/focus.js";
import { Gantt } from "#/gantt/view.js";
import { html } from "#/html.js";
import { SiteMap } from "#/map/view.js";
import { Poset } from "#/poset/view.js";
import { Robots } from "#/robots.js";
import { Rules } from "#/rules.js";
import { StuckLoads } from "#/stuck-loads.js";
import { Tabs } from "#/tabs.js";
import { Tasks } from "#/tasks.js";

const VIEWS = [
  ["all", "Overview"],
  ["map", "Map"],
  ["gantt", "Schedule"],
  ["poset", "R-poset"],
];
const LISTS = { tasks: Tasks, robots: Robots, rules: Rules };
const STATES = ["active", "waiting", "blocked", "completed", "cancelled", "rejected"];

export const Brand = () => html`<h1><img src=${document.querySelector("link[rel=icon]").href} alt="" />posetfleet</h1>`;

/** `controls` draws the buttons of a live task. Without it, `onConfirm` and `onRetry`, the page only shows. */
export function App({ site, scene, now, extent, status, notice, form, footer, controls, onConfirm, onRetry }) {
  const [view, setView] = useState("all");
  const [list, setList] = useState("tasks");
  const [chosen, choose] = useState(null);
  const focus = useMemo(() => focusOn(chosen, scene), [chosen, scene]);
  const shared = { site, scene, now, focus, choose };
  const shows = (one) => view === "all" || view === one;
  const lists = [
    ["tasks", "Tasks"],
    ["robots", `Robots (${scene.robots.size})`],
    ["rules", `Rules (${scene.rules.size})`],
  ];
  return html`
    <div class="app" onKeyDown=${(event) => event.key === "Escape" && choose(null)}>
      <header class="top">
        <${Brand} />
        <${Tabs} label="View" tabs=${VIEWS} current=${view} onChange=${setView} />
        <${Counts} counts=${scene.fleet.get("counts") ?? {}} />
        <div class="status">${status}</div>
      </header>
      ${scene.fleet.get("status")?.alarm && html`<${Alarm} parking=${site.regions.some((region) => region.parking)} />`}
      <div class="notice" role="status">${notice}</div>
      <main class="views ${view}" role="tabpanel">
        ${shows("map") && html`<${SiteMap} ...${shared} />`}
        ${shows("poset") && html`<${Poset} ...${shared} />`}
        ${shows("gantt") && html`<${Gantt} ...${shared} extent=${extent} />`}
      </main>
      <aside>
        ${form}
        <${Confirmations} confirmations=${scene.confirmations} now=${now} onConfirm=${onConfirm} />
        <${StuckLoads} loads=${scene.stuck} onRetry=${onRetry} />
        <section class="panel lists">
          <header><${Tabs} label="List" tabs=${lists} current=${list} onChange=${setList} /></header>
          <${LISTS[list]} ...${shared} controls=${controls} />
        </section>
      </aside>
      ${footer}
    </div>`;
}

const Alarm = ({ parking }) => html`
  <p class="alarm" role="alert">
    <b>Alarm</b>
    No work starts or resumes until it is cleared.${parking && " Robots drive to the parking regions."}
  </p>`;

function Counts({ counts }) {
  const count = (state) => html`<li class=${state}><b>${counts[state].toLocaleString("en")}</b> ${state}</li>`;
  const present = STATES.filter((state) => counts[state]);
  return html`<ul class="counts" aria-label="Tasks by state">${present.map(count)}</ul>`;
}
