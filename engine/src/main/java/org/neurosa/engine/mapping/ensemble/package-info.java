/** The default mapping: every PE anneals the whole network. */
package org.neurosa.engine.mapping.ensemble;
