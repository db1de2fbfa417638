// Changes to what a line is made of: stations, their links, listed machines and failure modes.

import { shownLine } from "../entries/entries.js";
import { asList } from "../entries/names.js";
import { isGroup } from "../entries/places.js";

const OF_A_MODE = ["mttf", "availability", "every", "mttr", "stops", "life", "repair"];
const MOVED = {
  failure_modes: OF_A_MODE,
  machines: [...OF_A_MODE, "rate", "cycle_time", "failure_modes", "mttf_basis"],
};

export function freshName(stem, taken) {
  let number = taken.length + 1;
  while (taken.includes(`${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}

export const namesOf = (parts) => parts.map(({ name }) => name);

export function addStation(at = shownLine().stations.length) {
  const { stations } = shownLine();
  stations.splice(at, 0, { name: freshName("Station", namesOf(stations)) });
  fitLinks();
}

export function moveStation(from, to) {
  const { stations } = shownLine();
  stations.splice(to, 0, ...stations.splice(from, 1));
  fitLinks();
}

/** What fed it then feeds what it fed. */
export function removeStation(index) {
  const { stations } = shownLine();
  const [gone, onward] = [stations[index].name, fedBy(index)];
  const feeds = stations.map((_, each) => fedBy(each).flatMap((name) => (name === gone ? onward : name)));
  stations.splice(index, 1);
  feeds.splice(index, 1);
  feeds.forEach((names, each) => feed(each, [...new Set(names)]));
  fitLinks();
}

/** The names of the stations that draw on this one's buffer. */
export function fedBy(index) {
  const { stations } = shownLine();
  const { to } = stations[index];
  return to ? asList(to) : namesOf(stations.slice(index + 1, index + 2));
}

/** With no names, or only the next station's, the key is left out. */
export function feed(index, names) {
  const { stations } = shownLine();
  const usual = names.every((name) => name === stations[index + 1]?.name);
  if (usual) delete stations[index].to;
  else stations[index].to = names.length === 1 ? names[0] : names;
}

export function inputsOf(index) {
  const { stations } = shownLine();
  return namesOf(stations.slice(0, index).filter((_, each) => fedBy(each).includes(stations[index].name)));
}

/** Keep each assembly's quantities in step with the stations that lead to it. */
export function fitLinks() {
  shownLine().stations.forEach((station, index) => {
    if (!station.takes) return;
    const [inputs, { takes }] = [inputsOf(index), station];
    if (inputs.length > 1) {
      if (isAssembly(takes))
        station.takes = Object.fromEntries(inputs.map((name) => [name, takes[name] ?? 1]));
    } else if (isAssembly(takes) && takes[inputs[0]]) station.takes = takes[inputs[0]];
    else if (isAssembly(takes) || takes === "any") delete station.takes;
  });
}

export const isAssembly = (takes) => isGroup(takes) && !takes.typed;

/** Add a machine or a failure mode. The first of a list takes over what the owner had. */
export function addListed(owner, list) {
  const stem = list === "machines" ? (owner.name ?? "Machine") : "Stop";
  if (!owner[list]?.length) {
    const first = handOver(owner, {}, MOVED[list]);
    const alike = list === "machines" ? Math.max(Number(owner.count) || 1, 1) : 1;
    owner[list] = Array.from({ length: alike }, (_, n) => ({
      name: `${stem} ${n + 1}`,
      ...structuredClone(first),
    }));
    if (list === "machines") delete owner.count;
    if (alike > 1) return;
  }
  const like = list === "machines" ? structuredClone(owner.machines.at(-1)) : {};
  owner[list].push({ ...like, name: freshName(stem, namesOf(owner[list])) });
}

/** The last of a list hands its figures back to the owner. */
export function removeListed(owner, list, index) {
  const [gone] = owner[list].splice(index, 1);
  if (owner[list].length) return;
  delete owner[list];
  handOver(gone, owner, [...MOVED[list], "crew"]);
}

function handOver(from, to, keys) {
  for (const key of keys.filter((each) => each in from)) {
    to[key] = from[key];
    delete from[key];
  }
  return to;
}
