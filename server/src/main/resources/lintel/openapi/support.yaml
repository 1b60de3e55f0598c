paths:
  /api/v1/attention:
    get:
      operationId: listConcerns
      summary: What needs attention
      x-allowed: platform_staff
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Concerns"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/attention:
    get:
      operationId: listConcernsOfTenant
      summary: What needs attention there
      x-allowed: tenant_staff
      parameters:
        - $ref: "#/components/parameters/t"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Concerns"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/users/{id}/credentials:
    get:
      operationId: readCredentials
      summary: How a person can sign in
      x-allowed: platform_staff
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/CredentialSummary"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/users/{id}/apps:
    get:
      operationId: listAppsOfUser
      summary: "The apps that have access, or consent"
      x-allowed: platform_staff
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/AppWithAccessPage"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/clients/{id}/token-preview:
    get:
      operationId: previewTokens
      summary: The claims that a person would get
      x-allowed: platform_staff
      parameters:
        - $ref: "#/components/parameters/id"
        - {name: user_id, in: query, schema: {type: string}}
        - {name: tenant, in: query, schema: {type: string}}
        - {name: profile, in: query, schema: {type: string}}
        - {name: scope, in: query, schema: {type: string}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/TokenPreview"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/members/{id}/explanation:
    post:
      operationId: explainMember
      summary: "Where a member's roles come from, and what they allow"
      x-allowed: tenant_staff
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/ExplanationRequest"}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Explanation"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/imports/{id}/confirmation:
    post:
      operationId: confirmImport
      summary: Make a finished dry run a real import
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      responses:
        "202":
          description: "Accepted, and not yet done."
          content: {application/json: {schema: {$ref: "#/components/schemas/Import"}}}
        default: {$ref: "#/components/responses/Problem"}

schemas:
    AppWithAccessPage:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/AppWithAccess"}}
        next_cursor: {type: [string, "null"]}
    Concerns:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Concern"}}
    Concern:
      type: object
      additionalProperties: false
      required: [kind, detail]
      properties:
        kind: {type: string}
        detail: {type: string}
        id: {type: string}
    CredentialSummary:
      type: object
      additionalProperties: false
      required: [password, authenticator, recovery_codes_left, passkeys, identities]
      properties:
        password: {type: boolean}
        authenticator: {type: boolean}
        recovery_codes_left: {type: integer}
        passkeys: {type: array, items: {type: object}}
        identities: {type: array, items: {type: object}}
    AppWithAccess:
      type: object
      additionalProperties: false
      required: [client_id, client_name, scopes]
      properties:
        client_id: {type: string}
        client_name: {type: string}
        scopes: {type: array, items: {type: string}}
    TokenPreview:
      type: object
      additionalProperties: false
      required: [access_token, conditions]
      properties:
        access_token: {type: object}
        id_token: {type: object}
        user_info: {type: object}
        conditions: {type: array, items: {type: string}}
    ExplanationRequest:
      type: object
      additionalProperties: false
      properties:
        permission: {type: string}
        profile: {type: string}
        resource_id: {type: string}
        properties: {type: object}
    Explanation:
      type: object
      additionalProperties: false
      required: [roles]
      properties:
        decision: {type: boolean}
        context: {type: object}
        roles: {type: array, items: {$ref: "#/components/schemas/HeldRole"}}
    HeldRole:
      type: object
      additionalProperties: false
      required: [role, origin, permissions]
      properties:
        role: {type: string}
        origin: {enum: [membership, profile, inherited, assignment, installation]}
        from: {type: string}
        permissions: {type: array, items: {type: string}}
