/** A problem that changes, the answer that follows it, and the arbiter and PE that keep it so. */
package org.neurosa.engine.standing;
