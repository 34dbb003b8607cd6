// Follows the daemon's event stream. Each connection begins with the whole scene, so a break loses nothing.
// EventSource cannot send a header, and would need the token in the address.
import { Refusal, request } from "#/live/api.js";
import { EMPTY, patched } from "#/scene.js";
import { indexed } from "#/site.js";

const RETRY = 1000; // milliseconds
const SILENCE = 30000; // after which a connection counts as dead: the daemon speaks every few seconds

/** Calls `tell` with each change to what is known, until the token is refused or `signal` aborts. */
export async function follow(tell, signal) {
  const sites = { text: null, site: null };
  while (!signal.aborted) {
    try {
      await listen(tell, signal, sites);
    } catch (error) {
      if (signal.aborted) return;
      if (error.status === 401) return tell({ locked: true });
      tell({ broken: error instanceof Refusal ? error.message : "the connection broke" });
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY));
  }
}

async function listen(tell, signal, sites) {
  const silence = new AbortController();
  let timer = setTimeout(() => silence.abort(), SILENCE);
  let [scene, opening] = [EMPTY, {}];
  try {
    const response = await request("dashboard/stream", { signal: AbortSignal.any([signal, silence.signal]) });
    for await (const [name, data] of events(response.body)) {
      clearTimeout(timer);
      timer = setTimeout(() => silence.abort(), SILENCE);
      if (name === "site") {
        opening = { ...data, site: sameSite(sites, data.site) };
      } else {
        scene = patched(scene, [data.patch]);
        tell({ ...opening, scene, t: data.t, heardAt: performance.now(), hindrance: data.hindrance, broken: null });
      }
    }
    throw new Refusal("the daemon has stopped, or is no longer in charge");
  } finally {
    clearTimeout(timer);
    silence.abort();
  }
}

/** The same object for the same site, so that the map stays as it was panned and zoomed. */
function sameSite(sites, site) {
  const text = JSON.stringify(site);
  if (text !== sites.text) Object.assign(sites, { text, site: indexed(site) });
  return sites.site;
}

async function* events(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const blocks = (rest + chunk.value).split("\n\n");
    rest = blocks.pop();
    for (const block of blocks) {
      const [, name, data] = block.match(/^event: (\w+)\ndata: (.*)$/s);
      yield [name, JSON.parse(data)];
    }
  }
}
