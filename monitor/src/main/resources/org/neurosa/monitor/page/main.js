// Watches the connection, and opens the page that the address names.

import { causeOf, get, hasToken, keepToken, runOfPage, statusOf } from "./api.js";
import { setConnection } from "./connection.js";
import { byId, say, sleep, typed, visible } from "./dom.js";
import { openList } from "./list.js";
import { openRun } from "./run.js";
import { openStartForm } from "./start.js";
import { sentence } from "./words.js";

/** @import { Status } from "./types.js" */

const PIPELINE = {
  LOADING: ["Loading", ""],
  READY: ["Connected", "good"],
  NO_JOB: ["Job not running", "warn"],
  NO_KAFKA: ["Kafka unreachable", "bad"],
};

/**
 * @param {string[]} badge its text and tone
 * @param {string} message
 */
function showConnection([text, tone], message) {
  say("connection", text);
  byId("connection").className = `badge ${tone}`;
  say("banner", message);
  byId("banner").className = `notice ${tone || "live"}`;
}

function askForToken() {
  showConnection(["Locked", ""], "");
  byId("list").hidden = byId("run").hidden = true;
  byId("login").hidden = false;
  byId("login-error").hidden = !hasToken();
  byId("token").focus();
  byId("login").onsubmit = (event) => {
    event.preventDefault();
    keepToken(typed("token", HTMLInputElement).value);
    location.reload();
  };
}

/** @param {Status} status */
function openPage(status) {
  const id = runOfPage();
  if (id) {
    openRun(id);
  } else {
    openList();
    openStartForm(status);
  }
}

async function watchConnection() {
  for (let opened = false; ; await sleep(2000).then(visible)) {
    try {
      /** @type {Status} */
      const status = await get("/status");
      showConnection(PIPELINE[status.pipeline], sentence(status.message));
      setConnection(status.pipeline);
      if (!opened) {
        opened = true;
        openPage(status);
      }
    } catch (error) {
      if (statusOf(error) === 401) {
        return askForToken();
      }
      const cause = statusOf(error)
        ? causeOf(error)
        : "The monitor does not answer, so this page may be out of date. It reconnects by itself.";
      showConnection(["Disconnected", "bad"], cause);
      setConnection("DISCONNECTED");
    }
  }
}

// A token in the fragment reaches no server log. It leaves the address bar at once.
const token = location.hash.match(/^#token=(.+)/)?.[1];
if (token) {
  keepToken(decodeURIComponent(token));
  history.replaceState(null, "", location.pathname + location.search);
}
for (const limits of document.querySelectorAll("[data-limits]")) {
  limits.append(typed("limits", HTMLTemplateElement).content.cloneNode(true));
}
watchConnection();
