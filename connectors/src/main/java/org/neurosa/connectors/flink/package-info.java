/** The job's Flink sources and sinks. Nothing else in this module needs Flink. */
package org.neurosa.connectors.flink;
