/** The search for cliques in a sparse graph. */
package org.neurosa.engine.chain.clique;
