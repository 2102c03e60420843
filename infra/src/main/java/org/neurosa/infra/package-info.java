/** A real Kafka broker and a Flink cluster inside this process, and the job on top of them. */
package org.neurosa.infra;
