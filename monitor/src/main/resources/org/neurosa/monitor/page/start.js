// The form that uploads a problem file.

import { showError } from "./connection.js";
import { byId, make, say, typed } from "./dom.js";
import { KINDS, kindOf } from "./kinds.js";
import { startRunOnSubmit } from "./submit.js";
import { size } from "./words.js";

/**
 * On the way back, a browser restores a form before its lists have their options. So their choices
 * are kept with the page's entry in the history.
 *
 * @param {HTMLFormElement} form
 */
function remember(form) {
  const choices = [...form.querySelectorAll("select")].map(({ name, value }) => [name, value]);
  history.replaceState(Object.fromEntries(choices), "");
}

/** @param {HTMLFormElement} form */
function restore(form) {
  for (const select of form.querySelectorAll("select")) {
    select.value = history.state?.[select.name] ?? select.value;
  }
}

/** @param {import("./types.js").Status} status */
export function openStartForm({ formats, uploadLimitBytes }) {
  const form = typed("start", HTMLFormElement);
  const input = typed("file", HTMLInputElement);
  const limit = size(uploadLimitBytes);
  form.problem.append(
    ...Object.entries(KINDS).map(([value, { name }]) => make("option", { value }, name)),
  );
  byId("formats").append(...formats.map((format) => make("option", {}, format)));

  function refresh() {
    const file = input.files?.[0];
    say("file-name", file?.name ?? "Drop a problem file here");
    say("file-hint", file ? size(file.size) : `or choose one, up to ${limit}`);
    for (const field of ["maximize", "groups"]) {
      byId(field).hidden = form[field].disabled = kindOf(form.problem.value).field !== field;
    }
    byId("moveCost").hidden = form.moveCost.disabled = !form.standing.checked;
  }
  restore(form);
  form.onchange = () => {
    remember(form);
    refresh();
  };
  // A change comes only as the field is left, and the button would move away from under the click.
  form.oninput = () => showError("start-error", null);
  refresh();

  // The whole page takes a drop, since a near miss would make the browser open the file.
  document.ondragover = (event) => {
    event.preventDefault();
    byId("drop").classList.add("over");
  };
  document.ondragleave = () => byId("drop").classList.remove("over");
  document.ondrop = (event) => {
    byId("drop").classList.remove("over");
    if (event.dataTransfer?.files.length) {
      event.preventDefault();
      input.files = event.dataTransfer.files;
      refresh();
      showError("start-error", null);
      byId("start-button").focus();
    }
  };

  startRunOnSubmit(form, "start", "/runs", async (request) => {
    const file = input.files?.[0];
    if (!file && form.standing.checked && form.problem.value) {
      return request;
    } else if (!file) {
      const empty = form.standing.checked ? ", or a kind of problem to start empty" : "";
      throw new Error(`Choose a problem file first${empty}.`);
    }
    if (file.size > uploadLimitBytes) {
      throw new Error(`${file.name} is past the limit of ${limit}. Send it with neurosa submit.`);
    }
    // A browser refuses to read a file that has changed since it was chosen.
    const bytes = await file.arrayBuffer().catch(() => {
      input.value = "";
      refresh();
      throw new Error(`${file.name} has changed or moved since it was chosen. Choose it again.`);
    });
    // The file travels as bytes: it may be gzipped, or in an encoding other than UTF-8.
    const body = new FormData();
    body.set("request", request);
    body.set("file", new Blob([bytes]), file.name);
    return body;
  });
}
