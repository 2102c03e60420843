/** Chains that exchange the places of two facilities. */
package org.neurosa.engine.strategy.chain.permutation;
