// The parts of the API's answers that the page reads. openapi.yaml describes them in full.

/**
 * @typedef {object} Status
 * @property {"LOADING" | "READY" | "NO_JOB" | "NO_KAFKA"} pipeline
 * @property {string} message
 * @property {number} uploadLimitBytes
 * @property {string[]} formats
 */

/**
 * @typedef {object} Summary
 * @property {string} id
 * @property {string} [file]
 * @property {"QUEUED" | "RUNNING" | "FINISHED" | "FAILED" | "REJECTED"} state
 * @property {number} submittedAt
 * @property {string} [problem]
 * @property {"MIN" | "MAX"} [sense]
 * @property {number} [variables]
 * @property {number} [objective]
 * @property {boolean} [feasible]
 * @property {"OPTIMAL" | "FEASIBLE" | "INFEASIBLE" | "UNBOUNDED" | "UNKNOWN"} [status]
 * @property {number} [bound]
 * @property {number} [gap]
 * @property {string} [stopReason]
 * @property {string} [message]
 */

/**
 * @typedef {object} Progress
 * @property {number} round
 * @property {number} sweeps
 * @property {number} steps
 * @property {number} updates
 * @property {number} elapsedMillis
 * @property {number} foundAtMillis
 */

/**
 * @typedef {object} Details
 * @property {{mapping: string, pes: number, seed: string, kernel?: string, hits?: number}} [setup]
 * @property {{timeLimitMillis?: number, sweeps?: number, steps?: number, target?: number}} limits
 * @property {{parent?: string, parentMillis?: number}} [start]
 * @property {Progress} [progress]
 * @property {number} [stall]
 * @property {boolean} recovering
 * @property {number} [silentMillis]
 * @property {string[]} warnings
 * @property {{millis: number, objective: number}[]} gains
 * @property {{millis: number, objective: number}[]} bounds
 * @property {{millis: number, temperature: number, firingRate: number}[]} activity
 * @property {{fromMillis: number, toMillis: number}[]} pauses
 * @property {{millis: number, pe: number, neurons: number[]}[]} raster
 * @property {{spikes: number, gains: number}[]} contributions
 * @property {string} [assignment]
 * @property {number[]} [values]
 * @property {Violation[]} [violations]
 * @property {string[]} [conflict]
 * @property {Standing} [standing]
 */

/**
 * @typedef {object} Standing
 * @property {number} revision
 * @property {boolean} resting
 * @property {number} [lagMillis]
 * @property {{at: number, objective: number, feasible: boolean}[]} objectives
 * @property {{revision: number, moved: number, added: number, movers: Mover[]}[]} moves
 * @property {Rejection[]} rejections
 */

/** @typedef {{variable: string, from: number, to: number}} Mover */
/** @typedef {Summary & Details} Run */
/** @typedef {{id?: string, message: string, rejectedAt: number}} Rejection */
/** @typedef {{labels: string[], edges: [number, number][]}} Graph */
/** @typedef {{summary: string, warnings: string[]}} Reading */
/** @typedef {{constraint: string, amount: number}} Violation */

/**
 * @typedef {object} Solution
 * @property {number} objective
 * @property {string} assignment
 * @property {number[]} values
 * @property {string[]} labels
 * @property {Violation[]} violations
 */

export {};
