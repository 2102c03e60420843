package org.neurosa.jobs.loop;

import java.util.concurrent.Executor;

/**
 * The threads on which the planner reads and plans.
 *
 * @param light does work that is known to be short
 * @param heavy does all other work, one piece at a time, since the heap has room to read one
 *     request
 * @param home is the planner's own thread
 */
public record Workers(Executor light, Executor heavy, Executor home) {}
