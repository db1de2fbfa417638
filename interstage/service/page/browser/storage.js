// What is too large for local storage, and should still survive a reload: answers and uploaded files.
// Where the browser refuses to store, they last until the page is left.

const STORE = "kept";

/** The result of an IndexedDB request, as a promise. */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function openDatabase() {
  const request = indexedDB.open("interstage", 1);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE);
  return resultOf(request);
}

let opening = null;

async function withStore(mode, action) {
  try {
    opening ??= openDatabase();
    const database = await opening;
    const store = database.transaction(STORE, mode).objectStore(STORE);
    return await resultOf(action(store));
  } catch {
    return undefined;
  }
}

export const storeValue = (name, value) => withStore("readwrite", (store) => store.put(value, name));
export const storedValue = (name) => withStore("readonly", (store) => store.get(name));
