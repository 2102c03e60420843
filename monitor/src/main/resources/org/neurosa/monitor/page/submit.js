// Turns a form into a request, and a sent request into a visit to its run.

import { call, runPage } from "./api.js";
import { showError } from "./connection.js";
import { typed } from "./dom.js";

const WHOLE = ["timeLimitMillis", "seed", "pes", "sweeps", "indexBase", "groups"];
const REAL = ["target", "stall", "moveCost"];
const FLAGS = ["maximize", "standing"];

/**
 * @param {string} name
 * @param {string} text
 */
function jsonValue(name, text) {
  if (WHOLE.includes(name) && text !== "none") {
    if (!/^-?\d+$/.test(text)) {
      throw new Error(`“${text}” is not a whole number, which ${name} must be.`);
    }
    // A seed has 64 bits, and a JavaScript number would round it.
    return BigInt(text).toString();
  }
  if (name === "gap" || name === "exact") {
    return name === "gap" ? `${Number(text) / 100}` : text;
  }
  return JSON.stringify(REAL.includes(name) ? Number(text) : FLAGS.includes(name) || text);
}

/** @param {HTMLFormElement} form */
function requestOf(form) {
  const fields = [...new FormData(form)]
    .map(([name, value]) => [name, String(value).trim()])
    .filter(([, text]) => text)
    .map(([name, text]) => `"${name}":${jsonValue(name, text)}`);
  return `{${fields.join(",")}}`;
}

/**
 * @param {HTMLFormElement} form
 * @param {string} name what the ids of the form's button and error start with
 * @param {string} path below /api
 * @param {(request: string) => BodyInit | Promise<BodyInit>} bodyOf may throw to say what is missing
 */
export function startRunOnSubmit(form, name, path, bodyOf) {
  const button = typed(`${name}-button`, HTMLButtonElement);

  /** @param {boolean} busy */
  function setBusy(busy) {
    button.disabled = busy;
    button.textContent = busy ? "Sending…" : "Start run";
  }

  /** @param {Event} event */
  function revealInvalid({ target }) {
    if (target instanceof HTMLInputElement && target === form.querySelector("input:invalid")) {
      // A browser cannot point at a field that is folded away, and would do nothing at all.
      target.closest("details")?.setAttribute("open", "");
      const label = target.labels?.[0].textContent?.trim();
      showError(`${name}-error`, new Error(`${label}: ${target.validationMessage}`));
    }
  }
  form.addEventListener("invalid", revealInvalid, true);

  // The browser may bring the page back as it was left, with its button still busy.
  addEventListener("pageshow", (event) => event.persisted && setBusy(false));
  form.onsubmit = async (event) => {
    event.preventDefault();
    showError(`${name}-error`, null);
    setBusy(true);
    try {
      const response = await call(path, { method: "POST", body: await bodyOf(requestOf(form)) });
      // The button stays busy, since this page lives on until the next one has arrived.
      location.assign(runPage((await response.json()).id));
    } catch (error) {
      showError(`${name}-error`, error);
      setBusy(false);
    }
  };
}
