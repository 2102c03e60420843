/** Searches that change one state move by move, for networks with groups or rows. */
package org.neurosa.engine.strategy.chain;
