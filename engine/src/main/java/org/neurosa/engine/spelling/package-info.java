/** How users spell the constants of enums. */
package org.neurosa.engine.spelling;
