/**
 * What the job decides, as plain classes with no clock, thread or I/O, so that a simulation can
 * crash them. The operators are shells around them.
 */
package org.neurosa.jobs.loop;
