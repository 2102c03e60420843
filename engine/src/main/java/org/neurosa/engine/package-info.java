/** The engine behind the Java API. */
package org.neurosa.engine;
