/** The Flink job: see {@link org.neurosa.jobs.NeuroSaJob}. */
package org.neurosa.jobs;
