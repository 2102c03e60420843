/** The Avro schema of every topic, and its two encodings: plain JSON and Avro binary. */
package org.neurosa.schemas;
