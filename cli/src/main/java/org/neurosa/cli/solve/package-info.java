/** The commands that need no running service: solve, verify and generate. */
package org.neurosa.cli.solve;
