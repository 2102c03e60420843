/** The Flink job: see {@link org.neurosa.jobs.NeuroSaJob}. Its subpackages are internal. */
package org.neurosa.jobs;
