/** The API's OpenAPI description and its reference page, generated from the routes. */
@NullMarked
package dev.lintel.base.openapi;

import org.jspecify.annotations.NullMarked;
