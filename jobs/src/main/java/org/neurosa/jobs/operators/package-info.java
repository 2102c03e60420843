/** The Flink operators, and how their messages and state are serialized. */
package org.neurosa.jobs.operators;
