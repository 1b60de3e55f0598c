paths:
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

  /api/v1/me/phone-number:
    delete:
      operationId: removePhoneNumber
      summary: Remove the phone number (needs a fresh sign-in)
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



schemas:
    Me:
      type: object
      additionalProperties: false
      required: [id, tenants]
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
        given_name: {type: [string, "null"]}
        family_name: {type: [string, "null"]}
        locale: {type: [string, "null"]}
        zoneinfo: {type: [string, "null"]}
        picture: {type: [string, "null"]}
        address: {type: [object, "null"]}
        attributes: {type: [object, "null"]}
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
        insurance: {type: object}
        cycles: {type: array, items: {type: object}}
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
