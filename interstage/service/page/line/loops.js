// The line's pallet loops.

import { button, checkbox, element, fill, one } from "../browser/dom.js";
import { field, fields } from "../controls/fields.js";
import { onRename } from "../controls/names.js";
import { linePlace, reshape, shownLine } from "../entries/entries.js";
import { KEYS } from "../entries/keys.js";
import { renameWithin } from "../entries/names.js";
import { isGroup } from "../entries/places.js";
import { freshName, namesOf } from "./structure.js";

const DEFAULT_NAME = "Pallets";

export function drawLoops() {
  const line = shownLine();
  const cards = (line.loops ?? []).map((loop, index) => loopCard(line, loop, index));
  const addButton = button("Add a pallet loop", () => addLoop(line), { "data-role": "add loop" });
  fill(one("#loops"), cards, element("div", { class: "buttons" }, addButton));
}

function addLoop(line) {
  reshape(() => {
    line.loops ??= [];
    let name = DEFAULT_NAME;
    if (line.loops.length) name = freshName("Loop", namesOf(line.loops));
    line.loops.push({ name, from: line.stations[0].name, to: line.stations.at(-1).name, pallets: "" });
  });
}

function removeLoop(line, index) {
  reshape(() => {
    line.loops.splice(index, 1);
    if (!line.loops.length) delete line.loops;
  }, "removing the loop");
}

function loopCard(line, loop, index) {
  const place = `${linePlace()}.loops.${index}`;
  const route = [
    nameField(line, loop, place),
    endField(line, loop, place, "from"),
    endField(line, loop, place, "to"),
    fields(`${place}.return`, "return"),
  ];
  return element(
    "div",
    { class: "panel card", role: "group", "aria-label": `Loop ${index + 1}` },
    element("div", { class: "fields" }, route),
    palletFields(loop, place),
    button("✕", () => removeLoop(line, index), { class: "remove", "aria-label": `Remove loop ${index + 1}` }),
  );
}

function nameField(line, loop, place) {
  const name = field(`${place}.name`, { ...KEYS.loop.name, hint: "", otherwise: DEFAULT_NAME });
  const isTaken = (newName) => line.loops.some((other) => other !== loop && other.name === newName);
  const rename = (old, newName) => renameWithin(line, `loops.${old}`, `loops.${newName}`);
  onRename(one("input", name), loop.name ?? DEFAULT_NAME, isTaken, rename);
  return name;
}

/** The choice of the station at one end of a loop. `key` is "from" or "to". */
function endField(line, loop, place, key) {
  const names = [...namesOf(line.stations), loop[key]];
  const choices = Object.fromEntries(names.map((name) => [name, name]));
  return field(`${place}.${key}`, { ...KEYS.loop[key], kind: "choice", choices, needed: true });
}

/** `pallets` is a fixed number, or a group with the installed `size` and limits if the search is to choose it. */
function palletFields(loop, place) {
  const isSearched = isGroup(loop.pallets) && !loop.pallets.typed;
  const toggle = (on) =>
    reshape(() => {
      if (on) loop.pallets = { size: loop.pallets };
      else loop.pallets = loop.pallets.size ?? "";
    });
  const installed = { ...KEYS.pallets.size, needed: true };
  const controls = [];
  if (isSearched) {
    const limits = Object.keys(KEYS.pallets).filter((key) => key !== "size");
    controls.push(field(`${place}.pallets.size`, installed), fields(`${place}.pallets`, "pallets", limits));
  } else {
    controls.push(field(`${place}.pallets`, installed));
  }
  const words = "Choose the number of pallets with the buffers";
  return [
    checkbox(words, isSearched, toggle, { "data-role": `chosen ${place}` }),
    element("div", { class: "fields" }, controls),
  ];
}
