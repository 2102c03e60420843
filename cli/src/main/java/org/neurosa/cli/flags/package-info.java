/** The options that several commands share, and the files that they name. */
package org.neurosa.cli.flags;
