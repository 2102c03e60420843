/** Chains that move vertices between groups. */
package org.neurosa.engine.strategy.chain.partition;
