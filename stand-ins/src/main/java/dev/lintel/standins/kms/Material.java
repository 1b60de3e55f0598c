package dev.lintel.standins.kms;

/** The secret of one version. Which kind it is decides the calls that the version can serve. */
sealed interface Material permits EncryptionMaterial, SigningMaterial {}
