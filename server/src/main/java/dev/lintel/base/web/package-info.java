/** What all routes share: the guard on requests, cookies, errors, and pages in their languages. */
@NullMarked
package dev.lintel.base.web;

import org.jspecify.annotations.NullMarked;
