/** Chains for bits and integers under rows. */
package org.neurosa.engine.strategy.chain.rows;
