// The dashboard: the shared page, fed by the daemon's stream.
import { render } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { App, Brand } from "#/app.js";
import { html } from "#/html.js";
import { tell, token } from "#/live/api.js";
import { Controls } from "#/live/controls.js";
import { Form } from "#/live/form.js";
import { Login } from "#/live/login.js";
import { follow } from "#/live/stream.js";
import { useTicker } from "#/ticker.js";
import { time } from "#/words.js";

const TRUSTED = 8; // seconds for which the page counts as live without word from the daemon

function useVisible() {
  const [visible, setVisible] = useState(!document.hidden);
  useEffect(() => {
    const note = () => setVisible(!document.hidden);
    document.addEventListener("visibilitychange", note);
    note();
    return () => document.removeEventListener("visibilitychange", note);
  }, []);
  return visible;
}

function Dashboard() {
  const [attempt, setAttempt] = useState(0);
  const [known, setKnown] = useState({});
  const visible = useVisible();
  useEffect(() => {
    // A browser allows six connections to one host, so hidden tabs would otherwise hold up a cancellation.
    if (!visible) return;
    const following = new AbortController();
    follow((news) => setKnown((old) => ({ ...old, ...news })), following.signal);
    return () => following.abort();
  }, [attempt, visible]);
  const signIn = (value) => {
    if (value) token.set(value);
    else token.forget();
    setKnown({});
    setAttempt(attempt + 1);
  };
  if (known.locked) return html`<${Login} refused=${Boolean(token.get())} onToken=${signIn} />`;
  if (known.scene) return html`<${Live} ...${known} onSignOut=${() => signIn(null)} />`;
  const why = known.broken ? `Waiting: ${known.broken}.` : "Connecting…";
  return html`<div class="panel door"><${Brand} /><p role="status">${why}</p></div>`;
}

function Live({ site, scene, t, heardAt, speed, mayWrite, hindrance, broken, onSignOut }) {
  const [, redraw] = useState();
  const [failure, setFailure] = useState(null);
  const silence = (performance.now() - heardAt) / 1000;
  const trouble = broken ?? (silence > TRUSTED ? "the daemon has not been heard from" : null);
  useTicker(!trouble, () => redraw({}));
  const now = t + (trouble ? 0 : silence * speed);
  const act = async (event, failure) => {
    setFailure(null);
    try {
      await tell(event);
      return true;
    } catch (error) {
      setFailure(`${failure}: ${error.message}.`);
      return false;
    }
  };
  const operator = mayWrite && {
    controls: (name, task, tabindex) => html`<${Controls} ...${{ name, task, tabindex, act }} />`,
    onConfirm: (robot) => act({ event: "confirmed", robot }, `The action of ${robot} may not be confirmed`),
    onRetry: (task) => act({ event: "retried", task }, `${task} may not be retried`),
  };
  const notices = [
    trouble && html`<p class="mistake">Not live: ${trouble}. This is how things stood at ${time(t)}. Reconnecting…</p>`,
    !trouble && hindrance && html`<p class="mistake">No task is taken now: ${hindrance}.</p>`,
    scene.fleet.get("status").paused &&
      html`<p class="warning">The fleet is paused. To resume it, PUT {"paused": false} to /api/v1/fleet.</p>`,
    failure &&
      html`<p class="mistake">${failure} <button type="button" onClick=${() => setFailure(null)}>Dismiss</button></p>`,
  ];
  const status = html`
    <span class="clock"><small>elapsed </small>${time(now)}${speed !== 1 && html`<small> ×${speed}</small>`}</span>
    <span class="state ${trouble ? "failed" : "completed"}">${trouble ? "offline" : "live"}</span>
    ${!mayWrite && html`<span class="state">read-only</span>`}
    ${token.get() && html`<button type="button" onClick=${onSignOut}>Sign out</button>`}`;
  // The robots change all the time and their names seldom, and only new names should redraw the form.
  const names = useMemo(() => [...scene.robots.keys()].join("\n"), [scene.robots]);
  const robots = useMemo(() => [...scene.robots.keys()], [names]);
  const form = useMemo(
    () => mayWrite && html`<${Form} site=${site} objects=${scene.objects} robots=${robots} />`,
    [mayWrite, site, scene.objects, robots],
  );
  return html`<${App} ...${{ site, scene, now, status, form, ...operator }} notice=${notices} />`;
}

render(html`<${Dashboard} />`, document.getElementById("app"));
