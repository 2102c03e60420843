/**
 * A run as plain state machines, with no clock, thread or I/O: the {@link Planner} makes plans, a
 * {@link ProcessingElement} answers each {@link Grant} with a {@link Burst}, and the {@link
 * Arbiter} answers each round of bursts with the next grants. {@link LocalLoop} drives them
 * in-process, and the Flink job drives the same classes.
 */
package org.neurosa.engine.run;
