// The fields around the table: the line's own keys, the money, and what holds for every buffer.
// Those that most users need are in view, and every other key of each part follows under a fold.

import { fill, one } from "../browser/dom.js";
import { field, fields } from "../controls/fields.js";
import { carryName } from "../controls/names.js";
import { entries, lineName, linePlace, shownLine } from "../entries/entries.js";
import { KEYS } from "../entries/keys.js";
import { renamePaths } from "../entries/names.js";

const MONEY = ["margin", "hours_per_year", "years", "discount_rate", "demand"];

const besides = (part, ...keys) => Object.keys(KEYS[part]).filter((key) => !keys.includes(key));

export function drawLineName() {
  const line = shownLine();
  const name = field(`${linePlace()}.name`, { label: "Name of the line", kind: "text", otherwise: "Line" });
  const taken = (anew) => entries.scenario.lines.some((other) => other !== line && other.name === anew);
  carryName(one("input", name), lineName(line), taken, renamePaths);
  fill(
    one("#line-name"),
    name,
    fields(linePlace(), "line", ["unit"], () => ({ hint: "" })),
  );
}

export function drawSettings() {
  fill(
    one("#money"),
    fields("scenario.buffer_defaults", "buffer", ["cost"], () => ({
      hint: "For each buffer with none of its own",
    })),
    fields("scenario.economics", "economics", MONEY),
    fields("scenario", "top", ["currency"]),
  );
  fill(one("#buffer-defaults"), fields("scenario.buffer_defaults", "buffer", besides("buffer", "cost")));
  fill(
    one("#line-keys"),
    fields(linePlace(), "line", besides("line", "name", "unit")),
    fields("scenario", "top", besides("top", "currency", "time_unit", "version")),
    fields("scenario.economics", "economics", besides("economics", ...MONEY)),
  );
  const asAbove = () => ({ otherwise: "as above", hint: "" });
  fill(one("#line-money"), fields(`${linePlace()}.economics`, "economics", undefined, asAbove));
}

/** What a fold holds, beside its title, so that nothing is in force unseen. */
export function labelFolds() {
  const line = shownLine();
  const counted = (count, noun) => count > 0 && `${count} ${noun}${count === 1 ? "" : "s"}`;
  const told = [counted(Object.keys(line.crews ?? {}).length, "crew"), counted(line.loops?.length, "loop")];
  one("#crews-and-loops .count").textContent = told.filter(Boolean).join(", ");
  for (const fold of document.querySelectorAll("details.counted")) {
    const given = [...fold.querySelectorAll("[data-kind]:not([type=checkbox])")].filter(({ value }) => value);
    one(".count", fold).textContent = given.length ? `${given.length} set` : "";
  }
}
