// The line's repair crews: their people, and the stations that each one mends.

import { button, checkbox, element, fill, labelled, one } from "../browser/dom.js";
import { field } from "../controls/fields.js";
import { carryName } from "../controls/names.js";
import { linePlace, put, reshape, shownLine } from "../entries/entries.js";
import { renameCrew, withParts } from "../entries/names.js";
import { placeOf } from "../entries/places.js";
import { freshName } from "./structure.js";

const placeFor = (name) => `${linePlace()}.crews.${placeOf(name)}`;

export function drawCrews() {
  const names = Object.keys(shownLine().crews ?? {});
  const add = () => reshape(() => put(placeFor(freshName("Crew", Object.keys(shownLine().crews ?? {}))), 1));
  fill(
    one("#crews"),
    names.map(crewCard),
    element("div", { class: "buttons" }, button("Add a crew", add, { "data-role": "add crew" })),
  );
}

function crewCard(name, index) {
  const line = shownLine();
  const people = field(placeFor(name), { label: "People", kind: "count", needed: true });
  const rename = (old, anew) => {
    renameCrew(line, old, (name = anew));
    one("input", people).dataset.place = placeFor(name);
  };
  const control = element("input", { value: name, autocomplete: "off" });
  control.addEventListener("blur", () => (control.value = name));
  carryName(control, name, (anew) => Object.hasOwn(line.crews, anew), rename);

  const mends = (station, position) => {
    const toggle = (on) =>
      reshape(() => put(`${linePlace()}.stations.${position}.crew`, on ? name : undefined));
    return checkbox(station.name, station.crew === name, toggle, {
      "data-role": `crew ${index} ${position}`,
    });
  };
  const remove = () =>
    reshape(() => {
      put(placeFor(name), undefined);
      for (const part of line.stations.flatMap(withParts)) if (part.crew === name) delete part.crew;
    }, "removing the crew");
  return element(
    "div",
    { class: "panel card", role: "group", "aria-label": `Crew ${index + 1}` },
    element(
      "div",
      { class: "fields" },
      labelled("Name of the crew", control),
      people,
      element(
        "fieldset",
        { class: "field wide checks" },
        element("legend", {}, "Mends"),
        line.stations.map(mends),
      ),
    ),
    button("✕", remove, { class: "remove", "aria-label": `Remove crew ${index + 1}` }),
  );
}
