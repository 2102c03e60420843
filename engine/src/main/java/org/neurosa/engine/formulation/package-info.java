/** One class for each kind of problem: how it becomes networks, and how a state is scored. */
package org.neurosa.engine.formulation;
