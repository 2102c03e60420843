/**
 * The stable Java API: build a {@link org.neurosa.Problem} and give it to a {@link
 * org.neurosa.Solver}. Packages under {@code org.neurosa.engine} are internal.
 */
package org.neurosa;
