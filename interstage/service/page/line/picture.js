// The line, drawn as it is typed. The service draws it, with the code that draws it in a report.

import { post } from "../browser/api.js";
import { fill, one } from "../browser/dom.js";
import { linked, problemsOf } from "../controls/problems.js";
import { entries } from "../entries/entries.js";
import { scenarioToSend } from "../entries/sending.js";

const PAUSE_MS = 120; // after a key, so that a word is drawn once

const [picture, fault] = [one("#picture"), one("#picture-fault")];
let [timer, drawn, asking] = [0, null, null];

export function redrawPicture() {
  clearTimeout(timer);
  timer = setTimeout(draw, PAUSE_MS);
}

async function draw() {
  const { lines, time_unit, buffer_defaults } = scenarioToSend();
  const body = { scenario: { time_unit, buffer_defaults, lines: [lines[entries.line]] } };
  const key = JSON.stringify([entries.line, body]);
  if (key === drawn) return;
  drawn = key;
  asking?.abort();
  const { signal } = (asking = new AbortController());
  try {
    picture.innerHTML = (await post("drawing", body, signal)).html; // The service escapes the user's text.
    fill(fault);
  } catch (failure) {
    if (signal.aborted) return;
    const [problem] = problemsOf(failure);
    if (failure.kind !== "input") drawn = null;
    if (problem.place[1] === "lines") problem.place[2] = entries.line;
    fill(fault, linked(problem));
  }
}
