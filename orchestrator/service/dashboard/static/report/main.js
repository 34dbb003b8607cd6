// The report: the shared page, over a recording and a time slider.
import { render } from "preact";
import { useState } from "preact/hooks";
import { App } from "#/app.js";
import { html } from "#/html.js";
import { replay } from "#/report/replay.js";
import { indexed } from "#/site.js";
import { useTicker } from "#/ticker.js";
import { time } from "#/words.js";

const SPEEDS = [1, 5, 20, 100, 1000];

const recording = JSON.parse(document.getElementById("recording").textContent);
const site = indexed(recording.site);
const sceneAt = replay(recording.frames);
const end = Math.ceil(recording.frames.at(-1)?.[0] ?? 0);

function Report() {
  const [now, setNow] = useState(end);
  const [speed, setSpeed] = useState(20);
  const [started, setStarted] = useState(false);
  const playing = started && now < end;
  useTicker(playing, (seconds) => setNow((t) => Math.min(end, t + seconds * speed)));
  const toggle = () => {
    if (now >= end) setNow(0);
    setStarted(!playing);
  };
  const seek = (event) => {
    setStarted(false);
    setNow(event.target.valueAsNumber);
  };
  const footer = html`
    <footer class=${playing ? "player" : "player still"}>
      <button type="button" class="primary" onClick=${toggle}>${playing ? "Pause" : "Play"}</button>
      <select aria-label="Speed" value=${speed} onChange=${(event) => setSpeed(Number(event.target.value))}>
        ${SPEEDS.map((one) => html`<option value=${one}>×${one}</option>`)}
      </select>
      <input type="range" aria-label="Time" aria-valuetext=${time(now)} min="0" max=${end}
        value=${now} onInput=${seek} />
      <span class="clock">${time(now)}<small> of ${time(end)}</small></span>
    </footer>`;
  const status = html`<span class="title">${recording.title}</span><span class="state">simulation</span>`;
  return html`<${App} ...${{ site, now, status, footer }} scene=${sceneAt(now)} extent=${[0, end]} />`;
}

render(html`<${Report} />`, document.getElementById("app"));
