// The fields around the table: the line's own keys, the money, and what holds for every buffer.
// Those that most users need are in view, and every other key of each part follows under a fold.

import { all, counted, fill, one } from "../browser/dom.js";
import { field, fields } from "../controls/fields.js";
import { onRename } from "../controls/names.js";
import { entries, lineName, linePlace, shownLine } from "../entries/entries.js";
import { KEYS } from "../entries/keys.js";
import { renamePaths } from "../entries/names.js";

const USUAL_ECONOMICS = ["margin", "hours_per_year", "years", "discount_rate", "demand"];

const keysExcept = (part, ...keys) => Object.keys(KEYS[part]).filter((key) => !keys.includes(key));

export function drawLineName() {
  const line = shownLine();
  const name = field(`${linePlace()}.name`, { label: "Name of the line", kind: "text", otherwise: "Line" });
  const isTaken = (newName) =>
    entries.scenario.lines.some((other) => other !== line && other.name === newName);
  onRename(one("input", name), lineName(line), isTaken, renamePaths);
  fill(one("#line-name"), name, fields(linePlace(), "line", ["unit"], { hint: "" }));
}

export function drawSettings() {
  fill(
    one("#money"),
    fields("scenario.buffer_defaults", "buffer", ["cost"], { hint: "For each buffer with none of its own" }),
    fields("scenario.economics", "economics", USUAL_ECONOMICS),
    fields("scenario", "top", ["currency"]),
  );
  fill(one("#buffer-defaults"), fields("scenario.buffer_defaults", "buffer", keysExcept("buffer", "cost")));
  fill(
    one("#line-keys"),
    fields(linePlace(), "line", keysExcept("line", "name", "unit")),
    fields("scenario", "top", keysExcept("top", "currency", "time_unit", "version")),
    fields("scenario.economics", "economics", keysExcept("economics", ...USUAL_ECONOMICS)),
  );
  const asAbove = { otherwise: "as above", hint: "" };
  fill(
    one("#line-money"),
    fields(`${linePlace()}.economics`, "economics", Object.keys(KEYS.economics), asAbove),
  );
}

/** Say what each fold holds, beside its title, so that nothing is in force unseen. */
export function labelFolds() {
  const { crews, loops } = shownLine();
  const crewCount = Object.keys(crews ?? {}).length;
  const counts = [];
  if (crewCount) counts.push(counted(crewCount, "crew"));
  if (loops?.length) counts.push(counted(loops.length, "loop"));
  one("#crews-and-loops .count").textContent = counts.join(", ");
  for (const fold of all("details.counted")) {
    const given = all("[data-kind]:not([type=checkbox])", fold).filter(({ value }) => value);
    one(".count", fold).textContent = given.length ? `${given.length} set` : "";
  }
}
