// Requests to the service. Each failure is thrown in the shape of the API's errors.

import { one } from "./dom.js";

const STREAM = "application/x-ndjson";
const TOKEN = "interstage.token";

export class Failure extends Error {
  constructor({ message, error = "network", problems = [] }) {
    super(message);
    Object.assign(this, { kind: error, problems });
  }
}

const unreachable = () =>
  new Failure({
    message:
      "The service does not answer. Check that it is still running, and try again. Your entries are kept.",
  });

async function request(path, options = {}) {
  const token = sessionStorage.getItem(TOKEN);
  const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(path, { ...options, headers }).catch(() => Promise.reject(unreachable()));
  if (response.ok) return response;
  if (response.status === 401 && (await askToken(Boolean(token)))) return request(path, options);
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
export const upload = async (form) => (await request("v1/load", { method: "POST", body: form })).json();
export const scenarioFile = async (scenario) => (await request("v1/scenario", json({ scenario }))).blob();

export async function view(question, body, onStep, signal) {
  const response = await request(`v1/${question}/view`, { ...json(body, { Accept: STREAM }), signal });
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
