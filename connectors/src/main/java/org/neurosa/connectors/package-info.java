/**
 * The topics, and a client for them that needs no Flink: see {@link
 * org.neurosa.connectors.PipelineClient}.
 */
package org.neurosa.connectors;
