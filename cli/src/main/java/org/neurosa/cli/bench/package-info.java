/** Measures the solver, and another beside it, against best-known values. */
package org.neurosa.cli.bench;
