/** Draws many states: independent anneals, and Boltzmann samples. Nothing is reduced or merged. */
package org.neurosa.engine.sampling;
