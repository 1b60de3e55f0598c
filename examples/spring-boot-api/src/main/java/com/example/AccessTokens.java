package com.example;

import java.util.Objects;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtClaimValidator;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtTypeValidator;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.SupplierJwtDecoder;

/** Accepts Lintel's access tokens for this API, and no other token. */
@Configuration
class AccessTokens {
  @Bean
  JwtDecoder accessTokenDecoder(
      @Value("${spring.security.oauth2.resourceserver.jwt.issuer-uri}") String issuer,
      @Value("${spring.security.oauth2.resourceserver.jwt.audiences}") String audience) {
    return new SupplierJwtDecoder(
        () -> {
          var decoder = NimbusJwtDecoder.withIssuerLocation(issuer).validateType(false).build();
          decoder.setJwtValidator(
              JwtValidators.createDefaultWithValidators(
                  new JwtIssuerValidator(issuer),
                  new JwtAudienceValidator(audience),
                  new JwtTypeValidator("at+jwt", "JWT"),
                  // An ID token has no client_id.
                  new JwtClaimValidator<>("client_id", Objects::nonNull)));
          return decoder;
        });
  }
}
