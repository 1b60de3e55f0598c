/**
 * What people do with their own identity: the pages at {@code /account}, and {@code /api/v1/me}.
 */
@NullMarked
package dev.lintel.ui.selfservice;

import org.jspecify.annotations.NullMarked;
