/**
 * The planner, and the two state machines of a run: the arbiter and the PE. They have no clock,
 * thread or I/O; {@link org.neurosa.engine.run.LocalLoop} and the Flink job drive them.
 */
package org.neurosa.engine.run;
