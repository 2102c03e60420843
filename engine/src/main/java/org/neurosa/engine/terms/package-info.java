/** Weighted pairs of variables, and exact sums. */
package org.neurosa.engine.terms;
