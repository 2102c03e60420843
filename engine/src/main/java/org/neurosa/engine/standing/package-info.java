/** The arbiter and the PE of a standing run, as state machines, and their driver in-process. */
package org.neurosa.engine.standing;
