/**
 * A stand-in for Google Cloud KMS, written from its API definition. It has never been compared with
 * the live service, so callers should rely on status codes and not on the text of an error.
 */
@NullMarked
package dev.lintel.standins.kms;

import org.jspecify.annotations.NullMarked;
