// The fields for where a station's output goes, and what it takes from the stations that lead to it.

import { checkbox, element, labelled, select } from "../browser/dom.js";
import { field } from "../controls/fields.js";
import { reshape, shownLine } from "../entries/entries.js";
import { KEYS } from "../entries/keys.js";
import { formatNumber } from "../entries/numbers.js";
import { placeOf } from "../entries/places.js";
import { inputsOf, isAssembly, namesOf, outputsOf, setOutputs, updateTakes } from "./structure.js";

const JUNCTIONS = [
  [undefined, "Choose"],
  ["all", "Assembles them"],
  ["any", "Uses whichever comes"],
];
const TAKES_HINT = "Units that one cycle uses: 24 for a packer of 24";

/** The field for the stations that a row feeds: a list while it feeds one, and a box for each where it has legs. */
export function feedsField(row) {
  const later = namesOf(shownLine().stations.slice(row.index + 1));
  const outputs = outputsOf(row.index);
  if (outputs.length === 1 && later.includes(outputs[0])) return oneOutputField(row, later, outputs[0]);
  return severalOutputsField(row, later, outputs);
}

function changeOutputs(index, names) {
  reshape(() => {
    setOutputs(index, names);
    updateTakes();
  });
}

function oneOutputField({ index, place }, later, output) {
  const options = later.map((name) => [[name], name]); // Each value is a list of names.
  const [chosen] = options[later.indexOf(output)];
  const others = later.filter((name) => name !== output);
  if (others.length) options.push([[output, others[0]], "Several legs…"]);
  const control = select(options, chosen, (names) => changeOutputs(index, names), {
    "data-place": `${place}.to`,
  });
  return labelled(KEYS.station.to.label, control, "The station that its buffer leads to");
}

function severalOutputsField({ index, place, part }, later, outputs) {
  const boxes = later.map((name) => {
    const toggle = (on) => {
      const isFed = (each) => (each === name ? on : outputs.includes(each));
      changeOutputs(index, later.filter(isFed));
    };
    const attributes = { "data-place": `${place}.to`, "data-role": `${place}.to.${name}` };
    return checkbox(name, outputs.includes(name), toggle, attributes);
  });
  const title = `${KEYS.station.to.label}: these all draw on the buffer after ${part.name}`;
  return element("fieldset", { class: "field wide checks" }, element("legend", {}, title), boxes);
}

/** The fields for what a station takes: a count if it has one input, and else whether it assembles or merges. */
export function takesFields({ index, place, part }) {
  const assembles = isAssembly(part.takes);
  if (inputsOf(index).length < 2 && !assembles) {
    return field(`${place}.takes`, { ...KEYS.station.takes, kind: "count", otherwise: 1, hint: TAKES_HINT });
  }
  const choose = (junction) =>
    reshape(() => {
      part.takes = junction === "all" ? {} : junction;
      updateTakes();
    });
  const chosen = assembles ? "all" : part.takes;
  const control = select(JUNCTIONS, chosen, choose, { "data-place": `${place}.takes` });
  const fields = [labelled("With its inputs, it", control)];
  if (assembles) {
    for (const name of Object.keys(part.takes)) {
      const quantity = { label: `A cycle takes from ${name}`, kind: "count", needed: true };
      fields.push(field(`${place}.takes.${placeOf(name)}`, quantity));
    }
  }
  return fields;
}

/** Phrases for what a station takes and feeds, where that differs from a plain row. */
export function linksInWords({ index, part }) {
  const { takes, to } = part;
  const lineBranches = shownLine().stations.some((station) => station.to);
  const inputs = lineBranches ? inputsOf(index) : [];
  const phrases = [];
  if (isAssembly(takes)) {
    const quantities = Object.entries(takes).map(([name, count]) => `${formatNumber(count)} from ${name}`);
    phrases.push(`Assembles ${quantities.join(", ")}`);
  } else if (takes === "any") {
    phrases.push(`Takes from ${inputs.join(" or ")}`);
  } else if (inputs.length > 1) {
    phrases.push(`Choose what it does with ${inputs.join(" and ")}`);
  } else if (takes) {
    phrases.push(`Takes ${formatNumber(takes)}`);
  }
  if (to) phrases.push(`Feeds ${outputsOf(index).join(" and ")}`);
  return phrases;
}
