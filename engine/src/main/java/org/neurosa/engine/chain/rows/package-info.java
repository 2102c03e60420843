/** Chains for bits and integers under rows. */
package org.neurosa.engine.chain.rows;
