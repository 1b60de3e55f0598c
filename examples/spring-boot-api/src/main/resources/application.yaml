spring.security.oauth2.resourceserver.jwt:
  issuer-uri: "http://localhost:8080"
  audiences: "api"
