/** What the topics hold, as Java values, each with its way to and from bytes. */
package org.neurosa.connectors.records;
