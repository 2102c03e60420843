/** The web page and HTTP API of a pipeline. {@link org.neurosa.monitor.Monitor} starts them. */
package org.neurosa.monitor;
