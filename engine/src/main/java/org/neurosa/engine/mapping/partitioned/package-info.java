/** The mapping that slices a network across PEs. */
package org.neurosa.engine.mapping.partitioned;
