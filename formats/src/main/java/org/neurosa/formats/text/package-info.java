/** From a file's bytes to lines, cells and numbers, with no knowledge of problems. */
package org.neurosa.formats.text;
