// The options for reading a file. Those that a message asks for come to the front.

import { all, element, one } from "../browser/dom.js";
import { flagsIn } from "../controls/labels.js";

const UNITLESS = /no units are stated for (.*?)\. Put each unit.*/;
const UNITS = {
  seconds: "s",
  minutes: "min",
  hours: "h",
  "per second": "/s",
  "per minute": "/min",
  "per hour": "/h",
};

const form = one("#reading");
const [asked, others] = [one("#reading-asked"), one("#reading-others")];
const options = [...others.children];

export function resetReading() {
  form.reset();
  form.hidden = true;
  one("details", form).open = false;
  asked.replaceChildren();
  others.append(...options);
}

/** Show the options, and return the messages without the advice that a control now gives. */
export function offerReading(messages, hasLog) {
  const text = messages.join("\n");
  const unitless = [...(UNITLESS.exec(text)?.[1] ?? "").matchAll(/column [A-Z]+ '(.*?)'(?=,| and |$)/g)];
  const told = messages.map((message) =>
    message.replace(UNITLESS, "no units are stated for $1. Choose them below."),
  );
  const flags = flagsIn(told.join("\n"));
  for (const option of options) {
    const { name, value } = one("[name]", option);
    option.hidden = "log" in option.dataset && !hasLog;
    (flags.includes(name) || value ? asked : others).append(option);
  }
  const known = all("[data-header]", form).map((select) => select.dataset.header);
  asked.prepend(
    ...unitless.filter(([, header]) => !known.includes(header)).map(([, header]) => unitChoice(header)),
  );
  form.hidden = false;
  return told;
}

function unitChoice(header) {
  const choices = Object.entries(UNITS).map(([words, unit]) => new Option(words, unit));
  const select = element("select", { "data-header": header }, new Option("Choose", ""), ...choices);
  return element("label", { class: "field" }, `Unit of “${header}”`, select);
}

/** The options as the parts of a request to /v1/load. */
export function readingParts() {
  const parts = new FormData();
  const columns = all("[data-header]", form)
    .filter(({ value }) => value)
    .map(({ dataset, value }) => [dataset.header, `${dataset.header} [${value}]`]);
  for (const [name, value] of new FormData(form)) {
    const lines = value
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
    if (name === "column") columns.push(...lines.map(pair));
    else for (const line of lines) parts.append(name, line);
  }
  if (columns.length) parts.append("columns", JSON.stringify(Object.fromEntries(columns)));
  return parts;
}

function pair(line) {
  const [field, ...header] = line.replace(/^"|"$/g, "").split("=");
  return [field.trim(), header.join("=").trim()];
}
