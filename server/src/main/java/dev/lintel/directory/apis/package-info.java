/** The APIs, such as MCP servers, that clients which registered themselves may use. */
@NullMarked
package dev.lintel.directory.apis;

import org.jspecify.annotations.NullMarked;
