// How a run's problem file was read.

import { get, runPage, statusOf } from "./api.js";

/** @import { Reading } from "./types.js" */

/**
 * Returns a function that fetches the reading, and does nothing once it has an answer.
 *
 * @param {string} id
 * @param {(reading: Reading) => void} show
 */
export function openReading(id, show) {
  let asked = false;
  return () => {
    if (!asked) {
      asked = true;
      get(runPage(id, "/reading")).then(show, (error) => {
        // A file that is refused, deleted or too large stays so; anything else is tried again.
        asked = [400, 410, 413, 422].includes(statusOf(error) ?? 0);
      });
    }
  };
}
