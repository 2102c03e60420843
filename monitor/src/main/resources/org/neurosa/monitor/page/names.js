// Writes the names of a drawing's vertices so that they stay inside it and clear of each other.

const LINE_LETTERS = 14;
const LINES = 3;

/** @typedef {{x: number, y: number, width: number, height: number}} Box */

/**
 * Breaks a name into lines, at spaces where it has some. Only a name past the last line is cut.
 *
 * @param {string} name
 */
export function wrap(name) {
  const pattern = `\\S.{0,${LINE_LETTERS - 1}}(?=\\s|$)|\\S{${LINE_LETTERS}}`;
  const lines = name.match(new RegExp(pattern, "gu")) ?? [];
  return lines
    .slice(0, LINES)
    .map((line, i) => (i === LINES - 1 && lines[LINES] ? `${line}…` : line));
}

/**
 * @param {Box} a
 * @param {Box} b
 */
function overlap(a, b) {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, width) * Math.max(0, height);
}

/**
 * Moves each name to the side of its vertex where it covers least. The names must be visible,
 * since they are measured.
 *
 * @param {SVGGraphicsElement[]} names
 * @param {{x: number, y: number}[]} places of the vertices
 * @param {number} radius of a vertex
 * @param {Box} frame
 */
export function placeNames(names, places, radius, frame) {
  const r = radius + 2;
  const vertices = places.map(({ x, y }) => ({ x: x - r, y: y - r, width: 2 * r, height: 2 * r }));
  /** @type {Box[]} */
  const boxes = [];
  // The second pass lets the first names make room for the later ones.
  for (const v of [...names.keys(), ...names.keys()]) {
    const own = names[v].getBBox();
    const { width, height } = own;
    const others = [...vertices, ...boxes.filter((_, other) => other !== v)];
    const sides = [0, 1, -1].flatMap((across) =>
      [-1, 1, 0].map((down) => {
        const x = places[v].x + across * (r + width / 2) - width / 2;
        const y = places[v].y + down * (r + height / 2) - height / 2;
        const box = {
          x: Math.max(2, Math.min(x, frame.width - width - 2)),
          y: Math.max(2, Math.min(y, frame.height - height - 2)),
          width,
          height,
        };
        return { box, covered: others.reduce((sum, other) => sum + overlap(box, other), 0) };
      }),
    );
    boxes[v] = sides.reduce((best, side) => (side.covered < best.covered ? side : best)).box;
    names[v].setAttribute("transform", `translate(${boxes[v].x - own.x} ${boxes[v].y - own.y})`);
  }
}
