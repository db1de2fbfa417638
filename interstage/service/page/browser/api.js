// Requests to the service. Each failure is thrown in the shape of the API's errors.

import { one } from "./dom.js";

const STREAM = "application/x-ndjson";
const TOKEN = "interstage.token";

export class Failure extends Error {
  constructor({ message, error = "network", problems = [], questions = [] }) {
    super(message);
    Object.assign(this, { kind: error, problems, questions });
  }
}

const unreachable = () =>
  new Failure({
    message:
      "The service does not answer. Check that it is still running, and try again. Your entries are kept.",
  });

let asking = null; // Requests that are refused together wait for one answer.

async function request(path, options = {}) {
  const token = sessionStorage.getItem(TOKEN);
  const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(path, { ...options, headers }).catch(() => Promise.reject(unreachable()));
  if (response.ok) return response;
  if (response.status === 401) {
    const givenSince = sessionStorage.getItem(TOKEN) !== token;
    if (givenSince || (await (asking ??= askToken(Boolean(token))))) return request(path, options);
  }
  throw await response.json().then((body) => new Failure(body), unreachable);
}

function askToken(again) {
  const dialog = one("#token");
  one("#token-hint").textContent = again
    ? "That token was not accepted."
    : "Whoever started the service has it.";
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    const closed = () => {
      if (dialog.returnValue) sessionStorage.setItem(TOKEN, one("input", dialog).value.trim());
      asking = null;
      resolve(Boolean(dialog.returnValue));
    };
    dialog.addEventListener("close", closed, { once: true });
  });
}

const json = (data, headers = {}) => ({
  method: "POST",
  body: JSON.stringify(data),
  headers: { "Content-Type": "application/json", ...headers },
});

export const get = async (path) => (await request(path)).json();
export const post = async (route, body, signal) =>
  (await request(`v1/${route}`, { ...json(body), signal })).json();
export const upload = async (route, form) =>
  (await request(`v1/${route}`, { method: "POST", body: form })).json();
export const scenarioFile = async (scenario) => (await request("v1/scenario", json({ scenario }))).blob();

/** A name by which a request can be stopped. `crypto.randomUUID` is missing on plain HTTP. */
export const newTicket = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** The request with this ticket then answers with the best that it has so far. */
export const stop = (ticket) => request(`v1/stop/${ticket}`, { method: "POST" });

export async function view(question, body, { ticket, onStep, signal }) {
  const response = await request(`v1/${question}/view?ticket=${ticket}`, {
    ...json(body, { Accept: STREAM }),
    signal,
  });
  if (response.headers.get("Content-Type") !== STREAM) return response.json();
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ;) {
    const { value, done } = await reader.read().catch(() => ({ done: true }));
    if (done) throw unreachable();
    const lines = (rest + value).split("\n");
    rest = lines.pop();
    for (const event of lines.map((line) => JSON.parse(line))) {
      if (event.status === 200) return event.body;
      if (event.status) throw new Failure(event.body);
      onStep(event);
    }
  }
}
