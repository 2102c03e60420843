/** What the readers of files and the requests both need to know. */
package org.neurosa.engine.reading;
