paths:
  /api/v1/clients:
    get:
      operationId: listClients
      summary: Search the clients and service accounts
      x-allowed: platform_staff
      parameters:
        - {name: q, in: query, schema: {type: string}}
        - {name: tenant, in: query, schema: {type: string}}
        - {name: grant_type, in: query, schema: {type: string}}
        - {name: status, in: query, schema: {enum: [active, disabled]}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/ClientPage"}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: createClient
      summary: Create a client
      description: A client_id or client_secret that is not given is made. The secret is shown only now.
      x-allowed: platform_admin
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/Client"}}
      responses:
        "201":
          description: Created.
          content: {application/json: {schema: {$ref: "#/components/schemas/Client"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/clients/{id}:
    get:
      operationId: readClient
      summary: One client
      x-allowed: platform_staff
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Client"}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: changeClient
      summary: "Change, disable or enable a client"
      x-allowed: platform_admin
      parameters:
        - $ref: "#/components/parameters/id"
      requestBody:
        content:
          application/json: {schema: {type: object, description: A merge patch (RFC 7396) with the keys of Client.}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Client"}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteClient
      summary: Delete a client with its grants and consents
      x-allowed: platform_admin
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/clients/{id}/secrets:
    post:
      operationId: rotateSecret
      summary: Make a new secret
      x-allowed: platform_admin
      parameters:
        - $ref: "#/components/parameters/id"
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/SecretRotation"}}
      responses:
        "201":
          description: Created.
          content: {application/json: {schema: {$ref: "#/components/schemas/Client"}}}
        default: {$ref: "#/components/responses/Problem"}

schemas:
    ClientPage:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Client"}}
        next_cursor: {type: [string, "null"]}
    Client:
      description: As in the manifest.
      type: object
      additionalProperties: false
      properties:
        client_id: {type: string}
        client_secret: {type: string}
        client_name: {type: string}
        client_uri: {type: string}
        application_type: {type: string}
        token_endpoint_auth_method: {type: string}
        grant_types: {type: [array, string], items: {type: string}}
        response_types: {type: [array, string], items: {type: string}}
        redirect_uris: {type: [array, string], items: {type: string}}
        post_logout_redirect_uris: {type: [array, string], items: {type: string}}
        allowed_origins: {type: [array, string], items: {type: string}}
        scope: {type: [array, string], items: {type: string}}
        audience: {type: [array, string], items: {type: string}}
        login_methods: {type: [array, string], items: {type: string}}
        require_second_factor: {type: boolean}
        require_consent: {type: boolean}
        require_activation: {type: boolean}
        require_pkce: {type: boolean}
        tenant_required: {type: boolean}
        tenant: {type: string}
        roles: {type: array, items: {type: string}}
        platform_role: {enum: [admin, support, auditor]}
        request_limit: {type: integer}
        introspect_any: {type: boolean}
        jwks: {type: object}
        jwks_uri: {type: string}
        tls_client_auth_subject_dn: {type: string}
        tls_client_auth_san_dns: {type: string}
        tls_client_auth_san_uri: {type: string}
        security_profile: {enum: [fapi2]}
        dpop_bound_access_tokens: {type: boolean}
        tls_client_certificate_bound_access_tokens: {type: boolean}
        require_pushed_authorization_requests: {type: boolean}
        require_signed_request_object: {type: boolean}
        assertion_tenants: {type: [array, string], items: {type: string}}
        assertion_roles: {type: [array, string], items: {type: string}}
        backchannel_logout_uri: {type: string}
        backchannel_logout_session_required: {type: boolean}
        self_registered: {type: boolean}
        access_token_signed_response_alg: {$ref: "#/components/schemas/Algorithm"}
        id_token_signed_response_alg: {$ref: "#/components/schemas/Algorithm"}
        access_token_ttl: {type: [string, integer]}
        refresh_token_idle: {type: [string, integer]}
        refresh_token_ttl: {type: [string, integer]}
        status: {enum: [active, disabled]}
        previous_secret_expires_at: {type: string, format: date-time}
    SecretRotation:
      description: "The secret so far works on for the overlap: 0s to 30d, one day by default."
      type: object
      additionalProperties: false
      properties:
        overlap: {type: [string, integer]}
