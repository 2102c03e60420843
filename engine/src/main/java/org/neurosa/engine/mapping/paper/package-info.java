/**
 * The paper's machine as written: one lane, one endless cooling curve, one spike at a time.
 *
 * <p>{@link org.neurosa.engine.mapping.paper.Lockstep} is its Algorithm 1, and {@link
 * org.neurosa.engine.mapping.paper.Paper} the lighter rule behind its table. Both fire by {@code
 * Firing}.
 */
package org.neurosa.engine.mapping.paper;
