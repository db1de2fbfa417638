// The line, drawn as it is typed. The service draws it, with the code that draws it in a report.

import { post } from "../browser/api.js";
import { fill, one } from "../browser/dom.js";
import { problemLink, problemsOf } from "../controls/problems.js";
import { entries } from "../entries/entries.js";
import { scenarioToSend } from "../entries/sending.js";

const PAUSE_MS = 120; // after a key, so that a word is drawn once

const picture = one("#picture");
const fault = one("#picture-fault");

let timer = 0;
let lastRequest = null; // as text, so that the same line is not asked for twice
let controller = null; // aborts the request in hand

export function redrawPicture() {
  clearTimeout(timer);
  timer = setTimeout(draw, PAUSE_MS);
}

async function draw() {
  const { lines, time_unit, buffer_defaults } = scenarioToSend();
  const body = { scenario: { time_unit, buffer_defaults, lines: [lines[entries.line]] } };
  const request = JSON.stringify([entries.line, body]);
  if (request === lastRequest) return;
  lastRequest = request;
  controller?.abort();
  controller = new AbortController();
  const { signal } = controller;
  try {
    const drawing = await post("drawing", body, signal);
    picture.innerHTML = drawing.html; // The service escapes the user's text.
    fill(fault);
  } catch (failure) {
    if (signal.aborted) return;
    const [problem] = problemsOf(failure);
    if (failure.kind !== "input") lastRequest = null; // so that the next edit tries again
    if (problem.place[1] === "lines") problem.place[2] = entries.line; // It was sent as the only line.
    fill(fault, problemLink(problem));
  }
}
