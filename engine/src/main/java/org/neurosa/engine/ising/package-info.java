/** The Ising model, and what can be done to its states without noise. */
package org.neurosa.engine.ising;
