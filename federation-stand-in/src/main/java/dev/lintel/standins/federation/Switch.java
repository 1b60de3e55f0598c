package dev.lintel.standins.federation;

/** Departures from an ordinary login. Each applies to the master and to all insurers. */
public enum Switch {
  /** A guest's card login: the subject is random each time, the KVNR is the person's. */
  GUEST,
  /** Level substantial with consent, unless the request makes high essential. */
  SUBSTANTIAL_WITH_CONSENT,
  /** Level substantial without consent, unless the request makes high essential. */
  SUBSTANTIAL_WITHOUT_CONSENT,
  /** The insurer disregards an essential {@code acr} or {@code amr}. */
  IGNORE_ESSENTIAL_ACR,
  /** The token reports a login without interaction, even after {@code prompt=login}. */
  SILENT_SSO,
  /** The insurer knows only version 1.0.0 of the ID token. */
  VERSION_1_ONLY,
  /** The token has no personal claims, not even essential ones. */
  MISSING_CLAIMS,
  /** Every personal claim is an empty string. */
  EMPTY_CLAIMS,
  /** Token keys are in the insurer's statement instead of behind {@code signed_jwks_uri}. */
  INLINE_KEYS,
  /** Whichever button is pressed, the answer is {@code access_denied}. */
  CANCEL,
  /** The master answers 503. Insurers still know who is registered. */
  MASTER_DOWN,
  /** Insurers answer 503. */
  INSURER_DOWN,
  /** The master neither lists the first insurer nor vouches for it. */
  DELISTED,
  /** An insurer signs its documents with a key that the master does not list. */
  UNVOUCHED_KEY,
  /** The master signs with a key other than the pinned one, under the pinned kid. */
  WRONG_MASTER_KEY,
  /** Statements and the list expired an hour ago. */
  EXPIRED_DOCUMENTS,
  /** The ID token is signed but not encrypted. */
  UNENCRYPTED_TOKEN,
  /** The ID token names another issuer. */
  WRONG_ISS,
  /** The ID token is for another audience. */
  WRONG_AUD,
  /** The ID token has another nonce. */
  WRONG_NONCE,
  /** The ID token expired five minutes ago. */
  EXPIRED_TOKEN,
  /** The ID token is signed by an unpublished key under the published kid. */
  FOREIGN_TOKEN_KEY,
  /** An insurer serves a relying party's first request, instead of having it repeated. */
  NO_FIRST_401,
  /** Every pushed request is answered with 401. */
  ALWAYS_401,
  /** The callback's {@code iss} parameter names another issuer. */
  WRONG_CALLBACK_ISS,
  /** The signed key set has no {@code typ}, which gematik's approval suite allows. */
  NO_KEY_SET_TYP,
  /** The signed key set has the {@code typ} of another kind of document. */
  WRONG_KEY_SET_TYP,
  /** The ID token has no {@code typ}, which the approval suite allows. */
  NO_TOKEN_TYP,
  /** The ID token's {@code typ} is not JWT. The approval suite allows any. */
  OTHER_TOKEN_TYP,
  /** A key set ends with a key on a Brainpool curve. The approval suite reads only the first. */
  BRAINPOOL_KEY,
  /** The master gives an insurer's key a {@code use} other than sig. The suite allows any. */
  OTHER_KEY_USE,
  /** An insurer's {@code authority_hints} name another master. The suite does not read them. */
  OTHER_AUTHORITY_HINTS,
  /** The test provider redirects the request for its statement to the first insurer's. */
  TEST_PROVIDER_REDIRECTS
}
