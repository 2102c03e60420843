// What the page says and draws for each kind of problem.

/**
 * @typedef {object} Kind
 * @property {string} name
 * @property {string} objective the title of its best value
 * @property {(value: number) => string | undefined} [group] the title of the variables with a
 *   value, if those are listed. Without it, each variable is listed with its value.
 * @property {Picture} [picture] without it, the problem is not drawn
 * @property {string} [field] the start form's field that only this kind has
 */

/**
 * @typedef {object} Picture
 * @property {(u: number, v: number) => boolean} [marks] an edge, by the values of its ends
 * @property {boolean} [coloured] whether each value has a colour, or else 1 is filled
 * @property {(counts: {filled: string, marked: string, colours: number}) => string} key
 */

/** @param {string} title */
function ones(title) {
  return (/** @type {number} */ value) => (value === 1 ? title : undefined);
}

/** @type {Picture["key"]} */
const inSet = ({ filled }) => `Filled vertices are in the set: ${filled}`;

/** @type {Picture} */
const CUT = {
  marks: (u, v) => u !== v,
  key: ({ marked }) => `Blue edges cross the cut: ${marked}`,
};

/** @type {Record<string, Kind>} */
export const KINDS = {
  maxcut: {
    name: "MAX-CUT",
    objective: "Best cut",
    group: (side) => `On side ${side}`,
    picture: CUT,
  },
  mis: {
    name: "Independent set",
    objective: "Best set weight",
    group: ones("In the set"),
    picture: { key: inSet },
  },
  clique: {
    name: "Clique",
    objective: "Best clique weight",
    group: ones("In the set"),
    picture: { marks: (u, v) => u + v === 2, key: inSet },
  },
  qubo: {
    name: "QUBO",
    objective: "Best energy",
    group: ones("Set to 1"),
    picture: { key: ({ filled }) => `Filled variables are 1: ${filled}` },
    field: "maximize",
  },
  ising: {
    name: "Ising",
    objective: "Best energy",
    group: (bit) => (bit ? "Spin +1" : "Spin −1"),
    picture: { key: ({ filled }) => `Filled spins are +1: ${filled}` },
    field: "maximize",
  },
  model: { name: "Model", objective: "Best objective" },
  sat: { name: "Clauses (SAT)", objective: "Least false weight", group: ones("True") },
  qap: { name: "Quadratic assignment", objective: "Best cost" },
  colouring: {
    name: "Colouring",
    objective: "Fewest colours",
    group: (colour) => `Colour ${colour}`,
    picture: { coloured: true, key: ({ colours }) => `Colours in use: ${colours}` },
  },
  kcut: {
    name: "Cut into groups",
    objective: "Best cut",
    group: (group) => `Group ${group}`,
    picture: { ...CUT, coloured: true },
    field: "groups",
  },
};

/**
 * A kind that this page does not know gets only what holds for any.
 *
 * @param {string | undefined} problem
 * @returns {Kind}
 */
export function kindOf(problem = "") {
  return Object.hasOwn(KINDS, problem)
    ? KINDS[problem]
    : { name: problem, objective: "Best objective" };
}

/**
 * Returns a number for each variable, from the values or else from the bits.
 *
 * @param {{assignment?: string, values?: number[]}} solution
 */
export function valuesOf({ assignment = "", values }) {
  return values?.length ? values : Array.from(assignment, Number);
}
