// The picture of a small problem's best cut, set or state.

import { get, runPage, statusOf } from "./api.js";
import { byId, say, typed } from "./dom.js";
import { kindOf, valuesOf } from "./kinds.js";
import { layOut } from "./layout.js";
import { placeNames, wrap } from "./names.js";
import { number } from "./words.js";

/** @import { Picture } from "./kinds.js" */
/** @import { Graph, Run } from "./types.js" */

/** Past this many vertices their names would cover the picture, and show only under the pointer. */
const NAMED = 30;

/**
 * @param {string} tag
 * @param {Record<string, number>} attributes
 * @param {...(Node | string)} children
 */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, `${value}`));
  element.append(...children);
  return element;
}

/**
 * Draws the graph, and returns a function that colours it by a run's best solution.
 *
 * @param {Graph} graph
 * @returns {(style: Picture, values: number[]) => void}
 */
function draw(graph) {
  const { labels, edges } = graph;
  const places = layOut(graph).map(({ x, y }) => ({ x: 36 + 328 * x, y: 28 + 244 * y }));
  const r = Math.max(2.5, Math.min(7, 50 / Math.sqrt(labels.length)));
  const lines = edges.map(([u, v]) =>
    shape("line", { x1: places[u].x, y1: places[u].y, x2: places[v].x, y2: places[v].y }),
  );
  const vertices = places.map(({ x, y }, v) =>
    shape("g", {}, shape("title", {}, labels[v]), shape("circle", { cx: x, cy: y, r })),
  );
  const names = (labels.length <= NAMED ? labels : []).map((label) => {
    const rows = wrap(label).map((line) => shape("tspan", { x: 0, dy: 12 }, line));
    return /** @type {SVGTextElement} */ (shape("text", {}, ...rows));
  });
  const picture = typed("drawing", SVGSVGElement);
  picture.replaceChildren(...lines, ...vertices, ...names);
  byId("drawing-panel").hidden = false;
  placeNames(names, places, r, picture.viewBox.baseVal);

  return ({ marks, coloured, key }, values) => {
    const marked = edges.map(([u, v]) => marks?.(values[u], values[v]) ?? false);
    const used = [...new Set(values)].sort((a, b) => a - b);
    vertices.forEach((vertex, v) => {
      vertex.classList.toggle("on", coloured || values[v] === 1);
      const rank = used.indexOf(values[v]);
      const shade = `hsl(${(360 * rank) / used.length} 70% ${rank % 2 ? 38 : 58}%)`;
      vertex.style.color = coloured ? shade : "";
    });
    lines.forEach((line, e) => line.classList.toggle("marked", marked[e]));
    picture.ariaLabel = key({
      filled: `${values.filter((value) => value === 1).length} of ${values.length}`,
      marked: `${number(marked.filter(Boolean).length)} of ${number(edges.length)}`,
      colours: used.length,
    });
    say("drawing-key", picture.ariaLabel);
  };
}

/**
 * Returns a function that shows a run's solution, if its problem is small enough to be drawn.
 *
 * @param {string} id
 * @returns {(run: Run) => void}
 */
export function openDrawing(id) {
  /** @type {Promise<ReturnType<draw> | void> | undefined} */
  let drawn;
  return async (run) => {
    const { picture } = kindOf(run.problem);
    const values = valuesOf(run);
    if (picture && values.length) {
      drawn ??= get(runPage(id, "/graph")).then(draw, (error) => {
        // Too many edges or an expired request is final; anything else is tried again.
        drawn = [410, 422].includes(statusOf(error) ?? 0) ? drawn : undefined;
      });
      (await drawn)?.(picture, values);
    }
  };
}
