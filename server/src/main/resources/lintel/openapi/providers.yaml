paths:
  /api/v1/providers:
    get:
      operationId: listProviders
      summary: List the upstream providers
      x-allowed: platform_staff
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/ProviderPage"}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: createProvider
      summary: Add a provider
      x-allowed: platform_admin
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/Provider"}}
      responses:
        "201":
          description: Created.
          content: {application/json: {schema: {$ref: "#/components/schemas/Provider"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/providers/{key}:
    get:
      operationId: readProvider
      summary: Read a provider
      x-allowed: platform_staff
      parameters:
        - $ref: "#/components/parameters/key"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Provider"}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: changeProvider
      summary: Change a provider
      x-allowed: platform_admin
      parameters:
        - $ref: "#/components/parameters/key"
      requestBody:
        content:
          application/json: {schema: {type: object, description: A merge patch (RFC 7396) with the keys of Provider.}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Provider"}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteProvider
      summary: Delete a provider
      x-allowed: platform_admin
      parameters:
        - $ref: "#/components/parameters/key"
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me/identities/{id}:
    delete:
      operationId: unlinkOwnIdentity
      summary: Unlink a provider and end all other sessions (needs a fresh sign-in)
      x-allowed: self
      security: [{oidc: ["lintel:account"]}]
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/users/{id}/identities/{key}:
    delete:
      operationId: unlinkIdentity
      summary: Unlink a provider from a person's account
      description: The key is the identity's id.
      x-allowed: platform_admin
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/key"
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/providers:
    get:
      operationId: listProvidersOfTenant
      summary: The providers that a tenant's policy can name
      x-allowed: tenant_staff
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/OfferedProviderPage"}}}
        default: {$ref: "#/components/responses/Problem"}

schemas:
    OfferedProviderPage:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/OfferedProvider"}}
        next_cursor: {type: [string, "null"]}
    OfferedProvider:
      type: object
      additionalProperties: false
      required: [key, name]
      properties:
        key: {type: string}
        name: {type: string}
    ProviderPage:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Provider"}}
        next_cursor: {type: [string, "null"]}
    Provider:
      description: "client_secret is only sent, and redirect_uri only answered."
      type: object
      additionalProperties: false
      required: [key, type]
      properties:
        key: {type: string}
        type: {enum: [oidc, google, gesundheitsid]}
        name: {type: string}
        scope: {type: string}
        claims: {type: object}
        tenants: {type: array, items: {type: string}}
        clients: {type: array, items: {type: string}}
        show_button: {type: boolean}
        create_accounts: {type: boolean}
        trusted_certificates: {type: string}
        status: {enum: [active, disabled]}
        issuer: {type: string}
        client_id: {type: string}
        client_secret: {type: string}
        authoritative_domains: {type: array, items: {type: string}}
        two_factor_acr_values: {type: array, items: {type: string}}
        gesundheitsid: {type: boolean}
        hosted_domains: {type: array, items: {type: string}}
        native_client_ids: {type: array, items: {type: string}}
        environment: {enum: [TU, RU, PU]}
        federation_master: {type: string}
        federation_master_keys: {type: string}
        organization_name: {type: string}
        client_name: {type: string}
        contacts: {type: array, items: {type: string}}
        keywords: {type: array, items: {type: string}}
        assurance: {enum: [high, high-only, substantial]}
        guests: {enum: [refuse, match]}
        app_redirect_uri: {type: string}
        redirect_uri: {type: string}
    Identity:
      type: object
      additionalProperties: false
      required: [id, provider, issuer, created_at]
      properties:
        id: {type: string, format: uuid}
        provider: {type: string}
        issuer: {type: string}
        email: {type: string}
        created_at: {type: string, format: date-time}
