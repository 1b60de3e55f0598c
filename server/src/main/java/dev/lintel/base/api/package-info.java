/**
 * What all routes of the API share: the caller, access rules, bodies, paging and the description.
 */
@NullMarked
package dev.lintel.base.api;

import org.jspecify.annotations.NullMarked;
