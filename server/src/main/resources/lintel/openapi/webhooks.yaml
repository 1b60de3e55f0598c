paths:
  /api/v1/event-types:
    get:
      operationId: listEventTypes
      summary: The catalogue of events
      x-allowed: anyone
      security: []
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/EventTypes"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/webhooks:
    get:
      operationId: listWebhooks
      summary: Webhooks
      x-allowed: platform_staff
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookPage"}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: createWebhook
      summary: Create a webhook; its secret comes once
      x-allowed: platform_admin
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/WebhookTerms"}}
      responses:
        "201":
          description: Created.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/webhooks:
    get:
      operationId: listWebhooksOfTenant
      summary: Webhooks
      x-allowed: tenant_staff
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookPage"}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: createWebhookOfTenant
      summary: Create a webhook; its secret comes once
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/WebhookTerms"}}
      responses:
        "201":
          description: Created.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/webhooks/{id}:
    get:
      operationId: readWebhook
      summary: One webhook
      x-allowed: platform_staff
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: changeWebhook
      summary: "Change it, or switch it off or on"
      x-allowed: platform_admin
      parameters:
        - $ref: "#/components/parameters/id"
      requestBody:
        content:
          application/json: {schema: {type: object, description: A merge patch (RFC 7396) with the keys of WebhookTerms.}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteWebhook
      summary: Delete it with its deliveries
      x-allowed: platform_admin
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/webhooks/{id}:
    get:
      operationId: readWebhookOfTenant
      summary: One webhook
      x-allowed: tenant_staff
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: changeWebhookOfTenant
      summary: "Change it, or switch it off or on"
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      requestBody:
        content:
          application/json: {schema: {type: object, description: A merge patch (RFC 7396) with the keys of WebhookTerms.}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteWebhookOfTenant
      summary: Delete it with its deliveries
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/webhooks/{id}/secret:
    post:
      operationId: rotateWebhookSecret
      summary: Give it a new secret
      x-allowed: platform_admin
      parameters:
        - $ref: "#/components/parameters/id"
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/WebhookRotation"}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/webhooks/{id}/secret:
    post:
      operationId: rotateWebhookSecretOfTenant
      summary: Give it a new secret
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/WebhookRotation"}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/webhooks/{id}/test:
    post:
      operationId: testWebhook
      summary: Send it the event webhook.tested
      x-allowed: platform_admin
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "202":
          description: "Accepted, and not yet done."
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookDelivery"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/webhooks/{id}/test:
    post:
      operationId: testWebhookOfTenant
      summary: Send it the event webhook.tested
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      responses:
        "202":
          description: "Accepted, and not yet done."
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookDelivery"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/webhooks/{id}/deliveries:
    get:
      operationId: listDeliveries
      summary: "Its deliveries, newest first"
      x-allowed: platform_staff
      parameters:
        - $ref: "#/components/parameters/id"
        - {name: state, in: query, schema: {enum: [pending, delivered, dead]}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookDeliveryPage"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/webhooks/{id}/deliveries:
    get:
      operationId: listDeliveriesOfTenant
      summary: "Its deliveries, newest first"
      x-allowed: tenant_staff
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
        - {name: state, in: query, schema: {enum: [pending, delivered, dead]}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookDeliveryPage"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/webhooks/{id}/replay:
    post:
      operationId: replayDeliveries
      summary: "Send one delivery again, or all that are dead"
      x-allowed: platform_admin
      parameters:
        - $ref: "#/components/parameters/id"
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/WebhookReplay"}}
      responses:
        "202":
          description: "Accepted, and not yet done."
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookReplayed"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/webhooks/{id}/replay:
    post:
      operationId: replayDeliveriesOfTenant
      summary: "Send one delivery again, or all that are dead"
      x-allowed: tenant_admin
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/WebhookReplay"}}
      responses:
        "202":
          description: "Accepted, and not yet done."
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookReplayed"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/webhooks/{id}/deliveries/{key}:
    get:
      operationId: readDelivery
      summary: One delivery
      x-allowed: platform_staff
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/key"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookDelivery"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/webhooks/{id}/deliveries/{key}:
    get:
      operationId: readDeliveryOfTenant
      summary: One delivery
      x-allowed: tenant_staff
      parameters:
        - $ref: "#/components/parameters/t"
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/key"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookDelivery"}}}
        default: {$ref: "#/components/responses/Problem"}

schemas:
    WebhookPage:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Webhook"}}
        next_cursor: {type: [string, "null"]}
    WebhookDeliveryPage:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/WebhookDelivery"}}
        next_cursor: {type: [string, "null"]}
    EventTypes:
      type: object
      additionalProperties: false
      required: [version, items]
      properties:
        version: {type: integer}
        items: {type: array, items: {type: string}}
    WebhookTerms:
      type: object
      additionalProperties: false
      required: [events]
      properties:
        url: {type: string}
        topic: {type: string}
        events: {type: [array, string], items: {type: string}}
        description: {type: string}
        enabled: {type: boolean}
    Webhook:
      type: object
      additionalProperties: false
      required: [id, events, enabled, created_at]
      properties:
        id: {type: string, format: uuid}
        tenant_id: {type: string, format: uuid}
        url: {type: string}
        topic: {type: string}
        events: {type: array, items: {type: string}}
        description: {type: string}
        enabled: {type: boolean}
        created_at: {type: string, format: date-time}
        secret: {type: string}
    WebhookRotation:
      type: object
      additionalProperties: false
      properties:
        overlap: {type: [string, integer]}
    WebhookReplay:
      type: object
      additionalProperties: false
      properties:
        delivery_id: {type: string}
    WebhookReplayed:
      type: object
      additionalProperties: false
      required: [replayed]
      properties:
        replayed: {type: integer}
    WebhookDelivery:
      type: object
      additionalProperties: false
      required: [id, event_id, type, state, attempts, created_at, body]
      properties:
        id: {type: string}
        event_id: {type: string}
        type: {type: string}
        state: {enum: [pending, delivered, dead]}
        attempts: {type: array, items: {$ref: "#/components/schemas/WebhookAttempt"}}
        next_attempt_at: {type: string, format: date-time}
        created_at: {type: string, format: date-time}
        body: {type: object}
    WebhookAttempt:
      type: object
      additionalProperties: false
      required: [at, duration_ms]
      properties:
        at: {type: string, format: date-time}
        duration_ms: {type: integer}
        status: {type: integer}
        error: {type: string}
