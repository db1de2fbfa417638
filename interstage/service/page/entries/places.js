// A place is the path of keys to an entry, as in the API's errors, written with dots: "scenario.lines.0.name".
// A key may be a name with a dot of its own, which is then escaped.

export const placeOf = (...keys) =>
  keys.map((key) => String(key).replaceAll("%", "%25").replaceAll(".", "%2E")).join(".");

export const keysOf = (place) => place.split(".").map(decodeURIComponent);

/** Whether an entry holds other entries, as an object or a list does. */
export const isGroup = (value) => typeof value === "object" && value !== null;

/** Give a key another name, in the same position. */
export function renameKey(owner, old, name) {
  const pairs = Object.entries(owner);
  for (const [key] of pairs) delete owner[key];
  for (const [key, value] of pairs) owner[key === old ? name : key] = value;
}
