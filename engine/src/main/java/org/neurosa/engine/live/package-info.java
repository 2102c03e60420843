/** A problem that changes, and an answer that follows it in time that grows with the change. */
package org.neurosa.engine.live;
