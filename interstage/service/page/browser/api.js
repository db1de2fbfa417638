// Requests to the service. Each failure is thrown in the shape of the API's errors.

import { one } from "./dom.js";

const STREAM = "application/x-ndjson";
const TOKEN_KEY = "interstage.token"; // in session storage

/** An error reply of the API, or a problem that the page found itself, in the same shape. */
export class Failure extends Error {
  constructor({ message, error = "network", problems = [], questions = [] }) {
    super(message);
    this.kind = error;
    this.problems = problems;
    this.questions = questions;
  }
}

function noAnswer() {
  return new Failure({
    message:
      "The service does not answer. Check that it is still running, and try again. Your entries are kept.",
  });
}

let tokenPrompt = null; // Requests that are refused together wait for one prompt.

/** Fetch `path` with the token. If the token is refused, ask the user for it and try again. */
async function request(path, options = {}) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const headers = { ...options.headers };
  if (token) headers.Authorization = `Bearer ${token}`;
  const response = await fetch(path, { ...options, headers }).catch(() => Promise.reject(noAnswer()));
  if (response.ok) return response;
  if (response.status === 401 && (await hasNewToken(token))) return request(path, options);
  throw await response.json().then((body) => new Failure(body), noAnswer);
}

/** Whether there is another token than the refused one: one given in the meantime, or else at a prompt. */
async function hasNewToken(refused) {
  if (sessionStorage.getItem(TOKEN_KEY) !== refused) return true;
  tokenPrompt ??= promptForToken(Boolean(refused));
  return tokenPrompt;
}

/** Resolves to whether the user gave a token. */
function promptForToken(wasRefused) {
  const dialog = one("#token");
  if (wasRefused) one("#token-hint").textContent = "That token was not accepted.";
  else one("#token-hint").textContent = "Whoever started the service has it.";
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    const onClose = () => {
      if (dialog.returnValue) sessionStorage.setItem(TOKEN_KEY, one("input", dialog).value.trim());
      tokenPrompt = null;
      resolve(Boolean(dialog.returnValue));
    };
    dialog.addEventListener("close", onClose, { once: true });
  });
}

function jsonOptions(data, headers = {}) {
  return {
    method: "POST",
    body: JSON.stringify(data),
    headers: { "Content-Type": "application/json", ...headers },
  };
}

export async function get(path) {
  const response = await request(path);
  return response.json();
}

export async function post(route, body, signal) {
  const response = await request(`v1/${route}`, { ...jsonOptions(body), signal });
  return response.json();
}

export async function upload(route, form) {
  const response = await request(`v1/${route}`, { method: "POST", body: form });
  return response.json();
}

export async function uploadForFile(route, form) {
  const response = await request(`v1/${route}`, { method: "POST", body: form });
  return response.blob();
}

/** The scenario as a YAML file. */
export async function scenarioFile(scenario) {
  const response = await request("v1/scenario", jsonOptions({ scenario }));
  return response.blob();
}

/** A name by which a request can be stopped. `crypto.randomUUID` is missing on plain HTTP. */
export const newTicket = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** Make the request with this ticket answer with the best that it has so far. */
export const stop = (ticket) => request(`v1/stop/${ticket}`, { method: "POST" });

/** Ask a question, and return its report for the page. `onProgress` gets each line of progress. */
export async function fetchView(question, body, { ticket, onProgress, signal }) {
  const options = { ...jsonOptions(body, { Accept: STREAM }), signal };
  const response = await request(`v1/${question}/view?ticket=${ticket}`, options);
  if (response.headers.get("Content-Type") !== STREAM) return response.json();
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinishedLine = "";
  while (true) {
    const { value, done } = await reader.read().catch(() => ({ done: true }));
    if (done) throw noAnswer();
    const lines = (unfinishedLine + value).split("\n");
    unfinishedLine = lines.pop();
    for (const line of lines) {
      const event = JSON.parse(line);
      if (event.status === 200) return event.body;
      if (event.status) throw new Failure(event.body);
      onProgress(event);
    }
  }
}
