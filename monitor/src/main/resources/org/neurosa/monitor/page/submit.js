// Turns a form into a request, and a sent request into a visit to its run.

import { call, causeOf, runPage } from "./api.js";
import { say, typed } from "./dom.js";

const WHOLE = ["timeLimitMillis", "seed", "pes", "sweeps", "indexBase"];
const REAL = ["target", "stall"];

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
  return JSON.stringify(REAL.includes(name) ? Number(text) : name === "maximize" || text);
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
 * @param {(request: string) => BodyInit} bodyOf may throw to say what is missing
 */
export function startRunOnSubmit(form, name, path, bodyOf) {
  const button = typed(`${name}-button`, HTMLButtonElement);
  form.onsubmit = async (event) => {
    event.preventDefault();
    say(`${name}-error`, "");
    button.disabled = true;
    button.textContent = "Sending…";
    try {
      const response = await call(path, { method: "POST", body: bodyOf(requestOf(form)) });
      location.assign(runPage((await response.json()).id));
    } catch (error) {
      say(`${name}-error`, causeOf(error));
    } finally {
      button.disabled = false;
      button.textContent = "Start run";
    }
  };
}
