// The button that cancels a run. It always says how far the cancel has got.

import { PATIENCE_MILLIS, call, causeOf, runPage, ApiError, statusOf } from "./api.js";
import { showError } from "./connection.js";
import { say, typed } from "./dom.js";

/** A cancel takes about a second, so only a longer wait needs a word. */
const QUIET_MILLIS = 3000;

/**
 * Returns a function to call with whether the run is still open.
 *
 * @param {string} id
 */
export function offerCancel(id) {
  const button = typed("cancel", HTMLButtonElement);
  let open = true;
  let sent = false;
  let waited = false;

  /** @param {boolean} busy */
  function setBusy(busy) {
    // A disabled button would lose the keyboard's focus.
    button.ariaDisabled = `${busy}`;
    button.textContent = busy ? "Cancelling…" : "Cancel run";
    const note = sent
      ? "The cancel is sent. The run ends as soon as the job gets to it."
      : "The monitor has not confirmed the cancel yet.";
    say("cancel-note", busy && waited && open ? note : "");
  }

  button.onclick = async () => {
    if (button.ariaDisabled === "true") {
      return;
    }
    showError("cancel-error", null);
    waited = false;
    setBusy(true);
    const timer = setTimeout(() => {
      waited = true;
      setBusy(true);
    }, QUIET_MILLIS);
    try {
      await call(runPage(id), { method: "DELETE", signal: AbortSignal.timeout(PATIENCE_MILLIS) });
      sent = true;
      setBusy(true);
    } catch (error) {
      clearTimeout(timer);
      setBusy(false);
      const message = `The cancel was not confirmed. ${causeOf(error)}`;
      showError("cancel-error", open ? new ApiError(statusOf(error) ?? 0, message) : null);
    }
  };
  return (/** @type {boolean} */ stillOpen) => {
    open = stillOpen;
    if (!open) {
      setBusy(false);
      showError("cancel-error", null);
    }
  };
}
