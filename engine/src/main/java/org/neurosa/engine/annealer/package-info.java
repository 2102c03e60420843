/** Temperatures, the FN annealer, epochs and random streams. */
package org.neurosa.engine.annealer;
