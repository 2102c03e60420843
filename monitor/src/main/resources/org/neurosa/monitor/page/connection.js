// The state of the connection, and the errors that end when an outage does.

import { causeOf, statusOf } from "./api.js";
import { say } from "./dom.js";

/** @typedef {import("./types.js").Status["pipeline"] | "DISCONNECTED"} Connection */

/** An outage may be too short for the status to show it. Its error stays long enough to be read. */
const READING_MILLIS = 10_000;

/** @type {Connection} */
let current = "READY";

/** @type {(() => void)[]} */
const listeners = [];

/**
 * When each error that an outage caused is due to go, by the id of its element.
 *
 * @type {Map<string, number>}
 */
const outageErrors = new Map();

export function connection() {
  return current;
}

/** @param {() => void} listener */
export function onConnectionChange(listener) {
  listeners.push(listener);
}

/** @param {Connection} state */
export function setConnection(state) {
  const reachable = ["READY", "NO_JOB"];
  for (const [id, due] of outageErrors) {
    if (reachable.includes(state) && (!reachable.includes(current) || Date.now() > due)) {
      showError(id, null);
    }
  }
  if (state !== current) {
    current = state;
    listeners.forEach((listener) => listener());
  }
}

/**
 * @param {string} id of the element
 * @param {unknown} error or null for none
 */
export function showError(id, error) {
  say(id, error === null ? "" : causeOf(error));
  outageErrors.delete(id);
  if (statusOf(error) === 0) {
    outageErrors.set(id, Date.now() + READING_MILLIS);
  } else if ([502, 503, 504].includes(statusOf(error) ?? 0)) {
    outageErrors.set(id, Infinity);
  }
}
