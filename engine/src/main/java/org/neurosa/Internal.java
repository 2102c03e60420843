package org.neurosa;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Marks what is public only for NeuroSA's other modules. It may change in any release. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@interface Internal {}
