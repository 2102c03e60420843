/** @param {string} id */
export function byId(id) {
  return typed(id, HTMLElement);
}

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
export function typed(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`the page has no ${type.name} #${id}`);
  }
  return found;
}

/**
 * Makes an element. Strings become text, never markup.
 *
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Sets an element's text, and hides the element while there is none. Text that has not changed is
 * left alone, so a selection survives and a screen reader does not repeat it.
 *
 * @param {string} id
 * @param {string} text
 */
export function say(id, text) {
  const element = byId(id);
  element.hidden = !text;
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/**
 * Replaces the children that differ, and keeps the keyboard's focus on a link that is replaced.
 *
 * @param {string} id
 * @param {Element[]} children
 */
export function fill(id, children) {
  const parent = byId(id);
  const focused = parent.querySelector("a:focus")?.getAttribute("href");
  const old = [...parent.children];
  old.slice(children.length).forEach((child) => child.remove());
  children.forEach((child, i) => {
    if (i >= old.length) {
      parent.append(child);
    } else if (!old[i].isEqualNode(child)) {
      old[i].replaceWith(child);
    }
  });
  [...parent.querySelectorAll("a")]
    .find((link) => link.getAttribute("href") === focused)
    ?.focus({ preventScroll: true });
}

/**
 * Says why there is nothing to show.
 *
 * @param {string} id
 * @param {string} title
 * @param {string} hint
 */
export function explain(id, title, hint) {
  fill(id, [make("strong", {}, title), make("span", {}, hint)]);
  byId(id).hidden = false;
}

/** @param {number} millis */
export function sleep(millis) {
  return new Promise((resolve) => setTimeout(resolve, millis));
}

/** Resolves once the tab can be seen. */
export async function visible() {
  while (document.hidden) {
    await new Promise((resolve) => {
      document.addEventListener("visibilitychange", resolve, { once: true });
    });
  }
}
