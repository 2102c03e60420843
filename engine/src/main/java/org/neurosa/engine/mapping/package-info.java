/** What every mapping works with: plans, grants, bursts and the committed state. */
package org.neurosa.engine.mapping;
