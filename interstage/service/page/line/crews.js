// The line's repair crews: their people, and the stations that each one mends.

import { button, checkbox, element, fill, labelled, one } from "../browser/dom.js";
import { field } from "../controls/fields.js";
import { onRename } from "../controls/names.js";
import { linePlace, put, reshape, shownLine } from "../entries/entries.js";
import { renameCrew, withParts } from "../entries/names.js";
import { placeOf } from "../entries/places.js";
import { freshName } from "./structure.js";

const crewPlace = (name) => `${linePlace()}.crews.${placeOf(name)}`;
const crewNames = () => Object.keys(shownLine().crews ?? {});

export function drawCrews() {
  const addButton = button("Add a crew", addCrew, { "data-role": "add crew" });
  fill(one("#crews"), crewNames().map(crewCard), element("div", { class: "buttons" }, addButton));
}

function addCrew() {
  reshape(() => put(crewPlace(freshName("Crew", crewNames())), 1));
}

function removeCrew(line, name) {
  reshape(() => {
    put(crewPlace(name), undefined);
    for (const part of line.stations.flatMap(withParts)) {
      if (part.crew === name) delete part.crew;
    }
  }, "removing the crew");
}

function crewCard(initialName, index) {
  const line = shownLine();
  let name = initialName; // The card is not redrawn while its name is being typed.
  const people = field(crewPlace(name), { label: "People", kind: "count", needed: true });

  const nameInput = element("input", { value: name, autocomplete: "off" });
  nameInput.addEventListener("blur", () => {
    nameInput.value = name;
  });
  const isTaken = (newName) => Object.hasOwn(line.crews, newName);
  onRename(nameInput, name, isTaken, (old, newName) => {
    name = newName;
    renameCrew(line, old, name);
    one("input", people).dataset.place = crewPlace(name);
  });

  const stationBoxes = line.stations.map((station, position) => {
    const place = `${linePlace()}.stations.${position}.crew`;
    const toggle = (on) => reshape(() => put(place, on ? name : undefined));
    return checkbox(station.name, station.crew === name, toggle, {
      "data-role": `crew ${index} ${position}`,
    });
  });
  const mends = element(
    "fieldset",
    { class: "field wide checks" },
    element("legend", {}, "Mends"),
    stationBoxes,
  );
  return element(
    "div",
    { class: "panel card", role: "group", "aria-label": `Crew ${index + 1}` },
    element("div", { class: "fields" }, labelled("Name of the crew", nameInput), people, mends),
    button("✕", () => removeCrew(line, name), { class: "remove", "aria-label": `Remove crew ${index + 1}` }),
  );
}
