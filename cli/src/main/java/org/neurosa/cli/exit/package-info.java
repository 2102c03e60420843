/** How a command ends on a signal, or on a fatal error of Flink or Kafka. */
package org.neurosa.cli.exit;
