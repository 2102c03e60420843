/** The search for cliques in a sparse graph. */
package org.neurosa.engine.strategy.chain.clique;
