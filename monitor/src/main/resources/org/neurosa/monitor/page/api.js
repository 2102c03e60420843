import { sentence } from "./words.js";

const TOKEN = "neurosa.token";

/** The server speaks at least every few seconds, so a longer silence means a dead connection. */
export const PATIENCE_MILLIS = 20_000;

/** An answer other than success. The status is 0 if the monitor could not be reached. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {unknown} error */
export function statusOf(error) {
  return error instanceof ApiError ? error.status : undefined;
}

/** @param {unknown} error */
export function causeOf(error) {
  return sentence(error instanceof Error ? error.message : String(error));
}

export function hasToken() {
  return localStorage.getItem(TOKEN) !== null;
}

/** @param {string} token */
export function keepToken(token) {
  // A header cannot hold other characters, and no token does.
  localStorage.setItem(TOKEN, token.trim().replace(/[^!-~]/g, "?"));
}

/**
 * A browser resolves the segments "." and "..", however they are encoded, so such an id goes into
 * the query.
 *
 * @param {string} id
 * @param {string} [below] such as "/events"
 * @param {Record<string, string>} [parameters]
 */
export function runPage(id, below = "", parameters = {}) {
  const inQuery = /(^|\/)\.\.?($|[/;])/.test(id);
  const query = `${new URLSearchParams(inQuery ? { ...parameters, id } : parameters)}`;
  const segment = inQuery ? "-" : encodeURIComponent(id.toWellFormed());
  return `/runs/${segment}${below}${query && "?"}${query}`;
}

/** Returns the id of the run that the page's address names, if it names one. */
export function runOfPage() {
  const segment = location.pathname.match(/^\/runs\/(.+)/)?.[1];
  const inQuery = segment === "-" && new URLSearchParams(location.search).get("id");
  return inQuery || (segment && decodeURIComponent(segment));
}

/**
 * @param {string} path below /api
 * @param {RequestInit} [init]
 */
export async function call(path, init = {}) {
  const headers = new Headers(init.headers);
  if (hasToken()) {
    headers.set("Authorization", `Bearer ${localStorage.getItem(TOKEN)}`);
  }
  const response = await fetch(`/api${path}`, { ...init, headers }).catch((error) => {
    const fault = error.name === "TimeoutError" ? "does not answer" : "cannot be reached";
    throw new ApiError(0, `The monitor ${fault}. Check that it is running.`);
  });
  if (!response.ok) {
    const body = await response.json().catch(() => ({}));
    throw new ApiError(response.status, body.message ?? `The answer was ${response.status}.`);
  }
  return response;
}

/** @param {string} path below /api */
export async function get(path) {
  return (await call(path, { signal: AbortSignal.timeout(PATIENCE_MILLIS) })).json();
}

/**
 * Yields the data of server-sent events. EventSource would do, but it can neither send a token nor
 * tell an unknown run from a lost connection.
 *
 * @param {string} path below /api
 */
export async function* events(path) {
  const connection = new AbortController();
  const watch = () => setTimeout(() => connection.abort(), PATIENCE_MILLIS);
  let watchdog = watch();
  try {
    const { body } = await call(path, { signal: connection.signal });
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
      clearTimeout(watchdog);
      watchdog = watch();
      const lines = (rest + chunk.value).split("\n");
      rest = lines.pop() ?? "";
      yield* lines.filter((line) => line.startsWith("data:")).map((l) => JSON.parse(l.slice(5)));
    }
  } finally {
    clearTimeout(watchdog);
    connection.abort();
  }
}
