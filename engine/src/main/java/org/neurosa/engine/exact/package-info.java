/**
 * Exact search beside the annealer: what HiGHS is asked, on the whole model and on regions, and how
 * a PE shares its core.
 */
package org.neurosa.engine.exact;
