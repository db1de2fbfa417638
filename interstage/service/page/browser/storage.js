// What is too large for local storage, and should still survive a reload: answers and uploaded files.
// Where the browser refuses to store, they last until the page is left.

const STORE = "kept";

const finished = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function open() {
  const request = indexedDB.open("interstage", 1);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE);
  return finished(request);
}

let database = null;

async function inStore(mode, action) {
  try {
    const store = (await (database ??= open())).transaction(STORE, mode).objectStore(STORE);
    return await finished(action(store));
  } catch {
    return undefined;
  }
}

export const keep = (name, value) => inStore("readwrite", (store) => store.put(value, name));
export const kept = (name) => inStore("readonly", (store) => store.get(name));
