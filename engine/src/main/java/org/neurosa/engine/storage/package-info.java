/** The versioned bytes of state and messages. */
package org.neurosa.engine.storage;
