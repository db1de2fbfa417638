// The fields for where a station's output goes, and what it takes from the stations that lead to it.

import { checkbox, element, labelled, select } from "../browser/dom.js";
import { field } from "../controls/fields.js";
import { reshape, shownLine } from "../entries/entries.js";
import { KEYS } from "../entries/keys.js";
import { shown } from "../entries/numbers.js";
import { placeOf } from "../entries/places.js";
import { fedBy, feed, fitLinks, inputsOf, isAssembly, namesOf } from "./structure.js";

const JUNCTIONS = [
  [undefined, "Choose"],
  ["all", "Assembles them"],
  ["any", "Uses whichever comes"],
];

export function feedsField({ index, place, part }) {
  const later = namesOf(shownLine().stations.slice(index + 1));
  const fed = fedBy(index);
  const change = (names) =>
    reshape(() => {
      feed(index, names);
      fitLinks();
    });
  const mark = { "data-place": `${place}.to` };
  if (fed.length === 1 && later.includes(fed[0])) {
    const options = later.map((name) => [[name], name]);
    const others = later.filter((name) => name !== fed[0]);
    if (others.length) options.push([[fed[0], others[0]], "Several legs…"]);
    const chosen = options[later.indexOf(fed[0])][0];
    return labelled(
      KEYS.station.to.label,
      select(options, chosen, change, mark),
      "The station that its buffer leads to",
    );
  }
  const box = (name) => {
    const toggle = (on) => change(later.filter((each) => (each === name ? on : fed.includes(each))));
    return checkbox(name, fed.includes(name), toggle, { ...mark, "data-role": `${place}.to.${name}` });
  };
  const title = element(
    "legend",
    {},
    `${KEYS.station.to.label}: these all draw on the buffer after ${part.name}`,
  );
  return element("fieldset", { class: "field wide checks" }, title, later.map(box));
}

export function takesFields({ index, place, part }) {
  const inputs = inputsOf(index);
  if (inputs.length < 2 && !isAssembly(part.takes)) {
    return field(`${place}.takes`, { ...KEYS.station.takes, kind: "count", otherwise: 1, hint: TAKES_HINT });
  }
  const choose = (how) =>
    reshape(() => {
      part.takes = how === "all" ? {} : how;
      fitLinks();
    });
  const how = isAssembly(part.takes) ? "all" : part.takes;
  const quantity = (name) =>
    field(`${place}.takes.${placeOf(name)}`, {
      label: `A cycle takes from ${name}`,
      kind: "count",
      needed: true,
    });
  return [
    labelled("With its inputs, it", select(JUNCTIONS, how, choose, { "data-place": `${place}.takes` })),
    isAssembly(part.takes) && Object.keys(part.takes).map(quantity),
  ];
}

const TAKES_HINT = "Units that one cycle uses: 24 for a packer of 24";

export function linksInWords({ index, part }) {
  const { takes, to } = part;
  const branches = shownLine().stations.some((station) => station.to);
  const inputs = branches ? inputsOf(index) : [];
  const words = to ? [`Feeds ${fedBy(index).join(" and ")}`] : [];
  if (isAssembly(takes)) {
    const each = Object.entries(takes).map(([name, count]) => `${shown(count)} from ${name}`);
    words.unshift(`Assembles ${each.join(", ")}`);
  } else if (takes === "any") words.unshift(`Takes from ${inputs.join(" or ")}`);
  else if (inputs.length > 1) words.unshift(`Choose what it does with ${inputs.join(" and ")}`);
  else if (takes) words.unshift(`Takes ${shown(takes)}`);
  return words;
}
