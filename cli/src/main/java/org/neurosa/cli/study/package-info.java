/** The paper's experiments. */
package org.neurosa.cli.study;
