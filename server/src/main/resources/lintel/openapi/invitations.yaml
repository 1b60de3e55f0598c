paths:
  /api/v1/tenants/{t}/invitations:
    get:
      operationId: listInvitations
      summary: "The invitations, and what became of their mail"
      x-allowed: tenant_staff
      parameters:
        - $ref: "#/components/parameters/t"
        - {name: status, in: query, schema: {enum: [open, expired, accepted, declined, revoked, reset]}}
        - {name: q, in: query, schema: {type: string}}
        - {name: delivery, in: query, schema: {$ref: "#/components/schemas/MessageState"}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/InvitationPage"}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: invite
      summary: Invite an address
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/NewInvitation"}}
      responses:
        "200":
          description: It was so already.
          content: {application/json: {schema: {$ref: "#/components/schemas/Invitation"}}}
        "201":
          description: Created.
          content: {application/json: {schema: {$ref: "#/components/schemas/Invitation"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/invitations/batch:
    post:
      operationId: inviteAll
      summary: Invite many
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [items]
              properties:
                items: {type: array, minItems: 1, maxItems: 500, items: {type: object, description: As NewInvitation.}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Batch"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/invitations/imported:
    post:
      operationId: inviteImported
      summary: Invite the next 500 imported people
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/InvitationWishes"}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Batch"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/invitations/{id}:
    get:
      operationId: readInvitation
      summary: One invitation
      x-allowed: tenant_staff
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Invitation"}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: correctInvitation
      summary: "Correct the address, which voids the link and sends a new one"
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/AddressCorrection"}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Invitation"}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: revokeInvitation
      summary: "Revoke it, and cancel its pending membership"
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/invitations/{id}/resend:
    post:
      operationId: resendInvitation
      summary: "Send it again, which voids the link before"
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Invitation"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/invitations/{id}/reset:
    post:
      operationId: resetInvitation
      summary: "End an accepted one's access, so that it can be sent anew"
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Invitation"}}}
        default: {$ref: "#/components/responses/Problem"}

schemas:
    InvitationPage:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Invitation"}}
        next_cursor: {type: [string, "null"]}
    NewInvitation:
      type: object
      additionalProperties: false
      required: [email]
      properties:
        email: {type: string}
        given_name: {type: string}
        family_name: {type: string}
        roles: {type: array, items: {type: string}}
        profile: {$ref: "#/components/schemas/Profile"}
        client_id: {type: string}
        locale: {type: string}
    InvitationWishes:
      type: object
      additionalProperties: false
      properties:
        client_id: {type: string}
        locale: {type: string}
    AddressCorrection:
      type: object
      additionalProperties: false
      required: [email]
      properties:
        email: {type: string}
    Invitation:
      type: object
      additionalProperties: false
      required: [id, user_id, status, roles, profiles, resends, sent_at, expires_at]
      properties:
        id: {type: string, format: uuid}
        user_id: {type: string, format: uuid}
        status: {enum: [open, expired, accepted, declined, revoked, reset]}
        email: {type: string}
        given_name: {type: string}
        family_name: {type: string}
        roles: {type: array, items: {type: string}}
        profiles: {type: array, items: {$ref: "#/components/schemas/Profile"}}
        client_id: {type: string}
        locale: {type: string}
        resends: {type: integer}
        sent_at: {type: string, format: date-time}
        expires_at: {type: string, format: date-time}
        delivery: {$ref: "#/components/schemas/Delivery"}
    Delivery:
      type: object
      additionalProperties: false
      required: [state]
      properties:
        state: {$ref: "#/components/schemas/MessageState"}
        error: {type: string}
