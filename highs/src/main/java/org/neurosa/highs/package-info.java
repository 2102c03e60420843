/** Runs HiGHS in helper processes, so that nothing it does can harm the JVM that asks. */
package org.neurosa.highs;
