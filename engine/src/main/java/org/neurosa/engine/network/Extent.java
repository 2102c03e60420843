package org.neurosa.engine.network;

/**
 * How large a problem's networks can be, as far as that is known without building them.
 *
 * @param groups how many groups or colours a vertex can choose from; 0 in other problems
 */
public record Extent(long variables, long couplings, long groups) {}
