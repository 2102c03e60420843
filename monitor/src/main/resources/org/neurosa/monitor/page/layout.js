// Places a small graph so that distances on the page follow distances along its edges.

/** @typedef {import("./types.js").Graph} Graph */

/**
 * Returns the number of edges between every two vertices. Separate components lie just beyond the
 * longest path.
 *
 * @param {Graph} graph
 */
function distances({ labels, edges }) {
  const neighbours = labels.map(() => /** @type {number[]} */ ([]));
  for (const [u, v] of edges) {
    neighbours[u].push(v);
    neighbours[v].push(u);
  }
  let longest = 1;
  const rows = labels.map((_, source) => {
    const row = labels.map((_, v) => (v === source ? 0 : Infinity));
    const queue = [source];
    for (const u of queue) {
      longest = Math.max(longest, row[u]);
      for (const v of neighbours[u].filter((v) => row[v] === Infinity)) {
        row[v] = row[u] + 1;
        queue.push(v);
      }
    }
    return row;
  });
  return rows.map((row) => row.map((distance) => Math.min(distance, longest + 1)));
}

/**
 * Returns each vertex's place in the unit square. The same graph always gets the same picture.
 *
 * @param {Graph} graph
 */
export function layOut(graph) {
  const wanted = distances(graph);
  const turn = Math.PI * (3 - Math.sqrt(5));
  const places = wanted.map((_, v) => ({
    x: Math.sqrt(v + 1) * Math.cos(v * turn),
    y: Math.sqrt(v + 1) * Math.sin(v * turn),
  }));
  // Each pair moves towards its distance. Far pairs pull first, and fade as the rate cools.
  const hottest = Math.max(...wanted.map((row) => Math.max(...row))) ** 2;
  for (let rate = hottest; rate > 0.02; rate *= 0.9) {
    places.forEach((p, u) => {
      places.slice(0, u).forEach((q, v) => {
        const [dx, dy] = [p.x - q.x, p.y - q.y];
        const length = Math.hypot(dx, dy) || 1;
        const pull = (Math.min(1, rate / wanted[u][v] ** 2) * (length - wanted[u][v])) / 2 / length;
        p.x -= pull * dx;
        p.y -= pull * dy;
        q.x += pull * dx;
        q.y += pull * dy;
      });
    });
  }
  for (const axis of /** @type {const} */ (["x", "y"])) {
    const low = Math.min(...places.map((place) => place[axis]));
    const span = Math.max(...places.map((place) => place[axis])) - low;
    places.forEach((place) => (place[axis] = span > 1e-6 ? (place[axis] - low) / span : 0.5));
  }
  return places;
}
