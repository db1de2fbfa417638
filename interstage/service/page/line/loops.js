// The line's pallet loops.

import { button, checkbox, element, fill, one } from "../browser/dom.js";
import { field, fields } from "../controls/fields.js";
import { carryName } from "../controls/names.js";
import { linePlace, reshape, shownLine } from "../entries/entries.js";
import { KEYS } from "../entries/keys.js";
import { renameWithin } from "../entries/names.js";
import { isGroup } from "../entries/places.js";
import { freshName, namesOf } from "./structure.js";

export function drawLoops() {
  const line = shownLine();
  const add = () =>
    reshape(() => {
      const name = line.loops?.length ? freshName("Loop", namesOf(line.loops)) : "Pallets";
      (line.loops ??= []).push({
        name,
        from: line.stations[0].name,
        to: line.stations.at(-1).name,
        pallets: "",
      });
    });
  fill(
    one("#loops"),
    (line.loops ?? []).map(loopCard),
    element("div", { class: "buttons" }, button("Add a pallet loop", add, { "data-role": "add loop" })),
  );
}

function loopCard(loop, index) {
  const [line, place] = [shownLine(), `${linePlace()}.loops.${index}`];
  const name = field(`${place}.name`, { ...KEYS.loop.name, hint: "", otherwise: "Pallets" });
  const taken = (anew) => line.loops.some((other) => other !== loop && other.name === anew);
  carryName(one("input", name), loop.name ?? "Pallets", taken, (old, anew) =>
    renameWithin(line, `loops.${old}`, `loops.${anew}`),
  );
  const end = (key) => {
    const names = new Set([...namesOf(line.stations), loop[key]]);
    const choices = Object.fromEntries([...names].map((each) => [each, each]));
    return field(`${place}.${key}`, { ...KEYS.loop[key], kind: "choice", choices, needed: true });
  };
  const chosen = isGroup(loop.pallets) && !loop.pallets.typed;
  const toggle = (on) =>
    reshape(() => (loop.pallets = on ? { size: loop.pallets } : (loop.pallets.size ?? "")));
  const installed = { ...KEYS.pallets.size, needed: true };
  const limits = Object.keys(KEYS.pallets).filter((key) => key !== "size");
  const remove = () =>
    reshape(() => {
      line.loops.splice(index, 1);
      if (!line.loops.length) delete line.loops;
    }, "removing the loop");
  return element(
    "div",
    { class: "panel card", role: "group", "aria-label": `Loop ${index + 1}` },
    element("div", { class: "fields" }, name, end("from"), end("to"), fields(`${place}.return`, "return")),
    checkbox("Choose the number of pallets with the buffers", chosen, toggle, {
      "data-role": `chosen ${place}`,
    }),
    element(
      "div",
      { class: "fields" },
      field(`${place}.pallets${chosen ? ".size" : ""}`, installed),
      chosen && fields(`${place}.pallets`, "pallets", limits),
    ),
    button("✕", remove, { class: "remove", "aria-label": `Remove loop ${index + 1}` }),
  );
}
