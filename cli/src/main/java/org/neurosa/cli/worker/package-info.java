/** The JVM that the Python sampler keeps alive. Its protocol is private to that package. */
package org.neurosa.cli.worker;
