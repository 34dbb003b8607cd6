// Requests to the daemon. The token travels in a header, and is kept until the tab closes.
const KEY = "posetfleet token";

export const token = {
  get: () => sessionStorage.getItem(KEY),
  set: (value) => sessionStorage.setItem(KEY, value),
  forget: () => sessionStorage.removeItem(KEY),
};

export class Refusal extends Error {
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

export async function request(path, options) {
  const headers = token.get() ? { Authorization: `Bearer ${token.get()}` } : {};
  const response = await fetch(`api/${path}`, { ...options, headers }).catch(() => {
    throw new Refusal("the daemon does not answer");
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({})); // a proxy's own refusal is not JSON
  throw new Refusal(problem.detail ?? `the answer was HTTP ${response.status}`, response.status);
}

export const post = (path, body, signal) => request(path, { method: "POST", body: JSON.stringify(body), signal });

/** Sends an outside event. A task's own route will not do: a browser takes a name such as ".." out of it. */
export async function tell(event) {
  const { applied, reason } = await (await post("v1/events", event)).json();
  if (!applied) throw new Refusal(reason, 200);
}
