// The map, one floor at a time.
import { useMemo, useState } from "preact/hooks";
import { html } from "#/html.js";
import { useCamera } from "#/map/camera.js";
import { floorOf } from "#/map/floor.js";
import { Ground } from "#/map/ground.js";
import { Traffic } from "#/map/traffic.js";
import { Key, Panel, Tool } from "#/panel.js";
import { useSize } from "#/size.js";
import { counted } from "#/words.js";

export function SiteMap({ site, scene, now, focus, choose }) {
  const [picked, pick] = useState();
  const singled = scene.rules.get(focus.rule)?.regions;
  const followed = site.region.get(scene.robots.get(focus.robot)?.at ?? singled?.[0])?.floor;
  const name = followed ?? (site.floors.includes(picked) ? picked : site.floors[0]);
  const floor = useMemo(() => floorOf(site, name), [site, name]);
  const [ref, size] = useSize();
  const { lens, shift, handlers, magnify, reset } = useCamera(floor, size, scene.robots.size, site.singleFile);
  const ground = useMemo(
    () => html`<${Ground} ...${{ site, floor, lens, singled }} bans=${scene.bans} closed=${scene.closed} />`,
    [floor, lens, singled, scene.bans, scene.closed],
  );
  const onFloor = (event) => {
    if (followed !== undefined) choose(null);
    pick(event.target.value);
  };
  const floors = html`<${Floors} site=${site} robots=${scene.robots} current=${name} onChange=${onFloor} />`;
  const tools = html`
    ${floor.regions.some((region) => !region.surveyed) && html`<span class="aside">not to scale</span>`}
    ${site.floors.length > 1 && floors}
    <${Tool} label="Zoom out" onClick=${() => magnify(1 / 1.4)}>−<//>
    <${Tool} label="Zoom in" onClick=${() => magnify(1.4)}>+<//>
    <${Tool} label="Fit the floor" onClick=${reset}>Fit<//>`;
  return html`
    <${Panel} kind="map" title="Map" tools=${tools} legend=${html`<${Legend} site=${site} />`}>
      <div class="canvas" ref=${ref} tabindex="0" role="application" ...${handlers}
        aria-label="Map of ${name}. Arrows pan, plus and minus zoom, zero fits.">
        ${
          size.width > 0 &&
          html`
          <svg><g transform=${shift}>
            ${ground}
            <${Traffic} key="${name} ${lens.scale}" ...${{ site, floor, lens, scene, now, focus, choose }} />
          </g></svg>`
        }
      </div>
    <//>`;
}

function Floors({ site, robots, current, onChange }) {
  const present = new Map(site.floors.map((floor) => [floor, 0]));
  for (const robot of robots.values()) {
    const { floor } = site.region.get(robot.at);
    present.set(floor, present.get(floor) + 1);
  }
  const option = ([floor, count]) => html`<option value=${floor}>${floor} (${counted(count, "robot")})</option>`;
  return html`<select aria-label="Floor" value=${current} onChange=${onChange}>${[...present].map(option)}</select>`;
}

const Legend = ({ site }) => html`
  ${site.robotTypes.map((type) => html`<${Key} sign="dot" colour=${site.typeColour(type)}>${type}<//>`)}
  <${Key} sign="ring">idle<//>
  <${Key} sign="diamond">object<//>
  ${site.delivers && html`<${Key} sign="box">loaded<//>`}
  ${site.regions.some((region) => region.parking) && html`<${Key} sign="ban parking">parking<//>`}
  ${site.singleFile && html`<${Key} sign="stroke">single file<//>`}
  ${site.zones.length > 0 && html`<${Key} sign="block zone">zone<//>`}
  ${site.lanes.some((lane) => lane.only) && html`<${Key} sign="stripes">some types only<//>`}
  ${site.lanes.some((lane) => lane.speedLimit) && html`<${Key} sign="ring slow">speed limit<//>`}
  <${Key} sign="dashes">route<//>
  ${site.limited && html`<${Key} sign="stroke caution">waits for<//>`}
  <${Key} sign="ban">banned<//>
  <${Key} sign="dashes trouble">closed<//>`;
