openapi: 3.1.0
info:
  title: Lintel API
  version: "1"
  description: >-
    Needs an access token with the scope lintel:admin, or under /me lintel:account. The caller's
    platform role, as it is now, decides the rest; x-allowed names each operation's rule.
servers:
  - url: ${BASE}
security:
  - oidc: [lintel:admin]

paths:
  /api/v1/openapi.json:
    get:
      operationId: describeApi
      summary: This description
      x-allowed: anyone
      security: []
      responses:
        "200":
          description: An OpenAPI document.
          content:
            application/json:
              schema: {type: object}

  /api/v1/keys:
    get:
      operationId: listKeys
      summary: Every signing key, newest first
      x-allowed: platform_staff
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: One page of keys.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Key"}}
                  next_cursor: {type: [string, "null"]}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/keys/rotate:
    post:
      operationId: rotateKeys
      summary: Let the next key sign
      description: >-
        Waits until the next key has been published for twice the key set's cache time, unless now
        is true.
      x-allowed: platform_admin
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                now:
                  type: boolean
                  description: Emergency. Withdraws the signing key, whose tokens stop working.
                all:
                  type: boolean
                  description: With now, withdraws every other key too.
                algorithm:
                  $ref: "#/components/schemas/Algorithm"
                  description: Only this one; both by default.
      responses:
        "200":
          description: Rotated.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Rotations"}
        "202":
          description: At least one rotation has to wait, and will happen by itself.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Rotations"}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/messages:
    get:
      operationId: listMessages
      summary: The mail of the last 30 days and what became of it, newest first
      x-allowed: platform_staff
      parameters:
        - {name: state, in: query, schema: {$ref: "#/components/schemas/MessageState"}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: One page of messages.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Message"}}
                  next_cursor: {type: [string, "null"]}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/messages/bounces:
    post:
      operationId: reportBounce
      summary: Report that a mail bounced after it was accepted
      x-allowed: mail_provider
      security:
        - bounceToken: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [message_id]
              properties:
                message_id: {type: string, description: The mail's Message-ID header.}
                reason: {type: string, maxLength: 500}
      responses:
        "200":
          description: The message. Reporting it again changes nothing.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Message"}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/users/{id}/password-reset:
    post:
      operationId: forcePasswordReset
      summary: Withdraw a person's password, sign them out everywhere, and tell them by mail
      x-allowed: platform_admin
      parameters:
        - {name: id, in: path, required: true, schema: {type: string, format: uuid}}
      responses:
        "204":
          description: Done.
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/users/{id}/factors:
    delete:
      operationId: removeFactors
      summary: Remove a person's passkeys and authenticator app, sign them out everywhere, and tell them by mail
      x-allowed: platform_admin
      parameters:
        - {name: id, in: path, required: true, schema: {type: string, format: uuid}}
      responses:
        "204":
          description: Done.
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/users/{id}:
    patch:
      operationId: changeUser
      summary: Disable or enable an account, give it an end, or set attributes
      x-allowed: platform_admin
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/UserPatch"}
      responses:
        "200":
          description: As it is now.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/UserState"}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/users/{id}/unlock:
    post:
      operationId: unlockUser
      summary: Lift a lock after too many wrong passwords
      x-allowed: platform_admin
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200":
          description: As it is now.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/UserState"}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/legal-documents:
    get:
      operationId: listLegalDocuments
      summary: The current documents, in all their languages
      x-allowed: anyone
      security: []
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/LegalDocument"}}
                  next_cursor: {type: [string, "null"]}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: publishLegalDocument
      summary: Add a version or translation, or correct one
      x-allowed: platform_admin
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/LegalDocument"}
      responses:
        "200":
          description: As it is now.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/LegalDocument"}
        "201":
          description: Created.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/LegalDocument"}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me:
    get:
      operationId: getMe
      summary: The person's own account
      x-allowed: self
      security:
        - oidc: [lintel:account]
      responses:
        "200":
          description: As it is now.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Me"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: changeMe
      summary: Change what the person may say of themselves
      x-allowed: self
      security:
        - oidc: [lintel:account]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/MePatch"}
      responses:
        "200":
          description: As it is now.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Me"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteMe
      summary: Delete the account (needs a fresh sign-in)
      x-allowed: self
      security:
        - oidc: [lintel:account]
      responses:
        "204":
          description: Done.
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me/password:
    put:
      operationId: changePassword
      summary: Set a new password and end all other sessions (needs a fresh sign-in)
      x-allowed: self
      security:
        - oidc: [lintel:account]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewPassword"}
      responses:
        "204":
          description: Done.
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me/contact-changes:
    post:
      operationId: changeContact
      summary: Send a code to a new email address or phone number (needs a fresh sign-in)
      x-allowed: self
      security:
        - oidc: [lintel:account]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewContact"}
      responses:
        "202":
          description: The same answer whether or not another account has it.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ContactChange"}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me/contact-changes/{id}:
    post:
      operationId: confirmContact
      summary: Confirm the new address or number with its code (needs a fresh sign-in)
      x-allowed: self
      security:
        - oidc: [lintel:account]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ContactCode"}
      responses:
        "204":
          description: Done.
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me/passkeys/{id}:
    delete:
      operationId: removePasskey
      summary: Remove a passkey and end all other sessions (needs a fresh sign-in)
      x-allowed: self
      security:
        - oidc: [lintel:account]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "204":
          description: Done.
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me/authenticator:
    delete:
      operationId: removeAuthenticator
      summary: Turn the authenticator app off and end all other sessions (needs a fresh sign-in)
      x-allowed: self
      security:
        - oidc: [lintel:account]
      responses:
        "204":
          description: Done.
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me/export:
    get:
      operationId: exportMe
      summary: The person's data (needs a fresh sign-in)
      x-allowed: self
      security:
        - oidc: [lintel:account]
      responses:
        "200":
          description: As it is now.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Export"}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me/devices:
    get:
      operationId: listDevices
      summary: Where the person is signed in
      x-allowed: self
      security:
        - oidc: [lintel:account]
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Device"}}
                  next_cursor: {type: [string, "null"]}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me/devices/{id}:
    delete:
      operationId: endDevice
      summary: Sign a device out, offline access included
      x-allowed: self
      security:
        - oidc: [lintel:account]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "204":
          description: Done.
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me/apps:
    get:
      operationId: listApps
      summary: The apps that have access
      x-allowed: self
      security:
        - oidc: [lintel:account]
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/App"}}
                  next_cursor: {type: [string, "null"]}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me/apps/{id}:
    delete:
      operationId: endApp
      summary: End an app's grants and withdraw consent
      x-allowed: self
      security:
        - oidc: [lintel:account]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "204":
          description: Done.
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/me/legal:
    get:
      operationId: listLegalStandings
      summary: Which current documents the person has accepted
      x-allowed: self
      security:
        - oidc: [lintel:account]
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/LegalStanding"}}
                  next_cursor: {type: [string, "null"]}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: decideOnDocument
      summary: Accept a document, or withdraw from an optional one
      x-allowed: self
      security:
        - oidc: [lintel:account]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/LegalChoice"}
      responses:
        "200":
          description: As it is now.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/LegalStanding"}
        default: {$ref: "#/components/responses/Problem"}

components:
  securitySchemes:
    bounceToken:
      type: http
      scheme: bearer
      description: The value of LINTEL_BOUNCE_TOKEN.
    oidc:
      type: openIdConnect
      openIdConnectUrl: ${BASE}/.well-known/openid-configuration
  parameters:
    limit:
      name: limit
      in: query
      schema: {type: integer, minimum: 1, maximum: 500, default: 50}
    cursor:
      name: cursor
      in: query
      description: The next_cursor of the page before.
      schema: {type: string}
  responses:
    Problem:
      description: A refusal (RFC 9457).
      content:
        application/problem+json:
          schema:
            type: object
            additionalProperties: false
            required: [type, title, status, detail, code, trace_id]
            properties:
              type: {type: string}
              title: {type: string}
              status: {type: integer}
              detail: {type: string, description: For people; it may change.}
              code: {type: string, description: For programs; it stays.}
              trace_id: {type: string, description: The same as X-Request-ID.}
  schemas:
    Algorithm:
      type: string
      enum: [RS256, ES256]
    Key:
      type: object
      additionalProperties: false
      required: [algorithm, state, held_in, private_key, withdrawn, created_at]
      properties:
        kid: {type: string, description: Absent until the key is published.}
        algorithm: {$ref: "#/components/schemas/Algorithm"}
        state: {type: string, enum: [creating, published, signing, retiring, gone]}
        held_in: {type: string, description: "local, or the name of a key in Cloud KMS."}
        private_key: {type: string, enum: [usable, disabled, destroyed]}
        withdrawn: {type: boolean, description: Whether an emergency rotation took it out.}
        created_at: {type: string, format: date-time}
        published_at: {type: string, format: date-time}
        signing_since: {type: string, format: date-time}
        rotates_at: {type: string, format: date-time, description: Only for a signing key.}
        published_until: {type: string, format: date-time}
    Rotations:
      type: object
      required: [items]
      properties:
        items:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [algorithm, withdrawn, rotated]
            properties:
              algorithm: {$ref: "#/components/schemas/Algorithm"}
              withdrawn: {type: array, items: {type: string}, description: The keys that this took out.}
              rotated: {type: boolean}
              kid: {type: string, description: The key that signs now. Absent while there is none.}
              rotates_at: {type: string, format: date-time, description: When it has to wait.}
    MessageState:
      type: string
      enum: [queued, sent, failed, bounced]
    Message:
      type: object
      additionalProperties: false
      required: [id, kind, to, state, attempts, created_at]
      properties:
        id: {type: string, format: uuid}
        kind: {type: string}
        to: {type: string}
        state: {$ref: "#/components/schemas/MessageState"}
        attempts: {type: integer}
        last_error: {type: string}
        created_at: {type: string, format: date-time}
    UserState:
      type: object
      additionalProperties: false
      required: [id, status, locked]
      properties:
        id: {type: string}
        status: {type: string}
        valid_until: {type: string, format: date-time}
        locked: {type: boolean}
    UserPatch:
      type: object
      additionalProperties: false
      properties:
        status: {type: string}
        valid_until: {type: string}
        attributes: {type: object}
    LegalDocument:
      type: object
      additionalProperties: false
      required: [type, version, title]
      properties:
        type: {type: string}
        version: {type: string}
        language: {type: string}
        title: {type: string}
        url: {type: string}
        text: {type: string}
        required: {type: boolean}
        published_at: {type: string, format: date-time}
    LegalStanding:
      type: object
      additionalProperties: false
      required: [type, version, required, accepted]
      properties:
        type: {type: string}
        version: {type: string}
        required: {type: boolean}
        accepted: {type: boolean}
    LegalChoice:
      type: object
      additionalProperties: false
      required: [type, version]
      properties:
        type: {type: string}
        version: {type: string}
        language: {type: string}
        accepted: {type: boolean}
    Me:
      type: object
      additionalProperties: false
      required: [id, credentials, tenants]
      properties:
        id: {type: string}
        email: {type: string}
        email_verified: {type: boolean}
        username: {type: string}
        phone_number: {type: string}
        phone_number_verified: {type: boolean}
        given_name: {type: string}
        family_name: {type: string}
        locale: {type: string}
        zoneinfo: {type: string}
        picture: {type: string}
        address: {type: object}
        attributes: {type: object}
        credentials: {type: object}
        tenants: {type: array, items: {type: object}}
    MePatch:
      type: object
      additionalProperties: false
      properties:
        given_name: {type: string}
        family_name: {type: string}
        locale: {type: string}
        zoneinfo: {type: string}
        picture: {type: string}
        address: {type: object}
        attributes: {type: object}
    NewContact:
      type: object
      additionalProperties: false
      minProperties: 1
      maxProperties: 1
      properties:
        email: {type: string}
        phone_number: {type: string}

    ContactChange:
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {type: string, format: uuid}

    ContactCode:
      type: object
      additionalProperties: false
      required: [code]
      properties:
        code: {type: string}

    NewPassword:
      type: object
      additionalProperties: false
      required: [password]
      properties:
        password: {type: string}
    Export:
      type: object
      additionalProperties: false
      required: [account, attributes, devices, apps, legal_decisions]
      properties:
        account: {$ref: "#/components/schemas/Me"}
        attributes: {type: object}
        devices: {type: array, items: {type: object}}
        apps: {type: array, items: {type: object}}
        legal_decisions: {type: array, items: {type: object}}
    Device:
      type: object
      additionalProperties: false
      required: [id, device, signed_in_at]
      properties:
        id: {type: string}
        device: {type: string}
        ip_address: {type: string}
        signed_in_at: {type: string, format: date-time}
    App:
      type: object
      additionalProperties: false
      required: [client_id, client_name, scopes]
      properties:
        client_id: {type: string}
        client_name: {type: string}
        scopes: {type: array, items: {type: string}}
