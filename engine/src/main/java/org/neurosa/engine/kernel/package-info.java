/**
 * The firing rule in 64 lanes: {@link org.neurosa.engine.kernel.Kernel} and its implementations.
 */
package org.neurosa.engine.kernel;
