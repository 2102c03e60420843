/** The options of the paper's machine, and its experiments. */
package org.neurosa.cli.study;
