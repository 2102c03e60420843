/** What a strategy searches: networks, with their maps back to the variables, and scores. */
package org.neurosa.engine.network;
