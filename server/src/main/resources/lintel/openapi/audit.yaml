paths:
  /api/v1/audit-events:
    get:
      operationId: listAuditEvents
      summary: "Records, newest first"
      x-allowed: platform_staff
      parameters:
        - {name: action, in: query, schema: {type: string}}
        - {name: actor, in: query, schema: {type: string}}
        - {name: user_id, in: query, schema: {type: string, format: uuid}}
        - {name: resource_type, in: query, schema: {type: string}}
        - {name: resource, in: query, schema: {type: string}}
        - {name: outcome, in: query, schema: {enum: [success, failure]}}
        - {name: source, in: query, schema: {type: string}}
        - {name: trace_id, in: query, schema: {type: string}}
        - {name: from, in: query, schema: {type: string}}
        - {name: to, in: query, schema: {type: string}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/AuditEventPage"}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addAuditEvent
      summary: Add one of another service's records
      x-allowed: service
      security: [{oidc: ["lintel:audit"]}]
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/ForeignAuditEvent"}}
      responses:
        "200":
          description: It was so already.
          content: {application/json: {schema: {$ref: "#/components/schemas/AuditReceipt"}}}
        "201":
          description: Created.
          content: {application/json: {schema: {$ref: "#/components/schemas/AuditReceipt"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/audit-events:
    get:
      operationId: listAuditEventsOfTenant
      summary: "Records, newest first"
      x-allowed: tenant_staff
      parameters:
        - $ref: "#/components/parameters/t"
        - {name: action, in: query, schema: {type: string}}
        - {name: actor, in: query, schema: {type: string}}
        - {name: user_id, in: query, schema: {type: string, format: uuid}}
        - {name: resource_type, in: query, schema: {type: string}}
        - {name: resource, in: query, schema: {type: string}}
        - {name: outcome, in: query, schema: {enum: [success, failure]}}
        - {name: source, in: query, schema: {type: string}}
        - {name: trace_id, in: query, schema: {type: string}}
        - {name: from, in: query, schema: {type: string}}
        - {name: to, in: query, schema: {type: string}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/AuditEventPage"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/audit-events/export:
    get:
      operationId: exportAuditEvents
      summary: "All records that match, as a file"
      x-allowed: platform_staff
      parameters:
        - {name: action, in: query, schema: {type: string}}
        - {name: actor, in: query, schema: {type: string}}
        - {name: user_id, in: query, schema: {type: string, format: uuid}}
        - {name: resource_type, in: query, schema: {type: string}}
        - {name: resource, in: query, schema: {type: string}}
        - {name: outcome, in: query, schema: {enum: [success, failure]}}
        - {name: source, in: query, schema: {type: string}}
        - {name: trace_id, in: query, schema: {type: string}}
        - {name: from, in: query, schema: {type: string}}
        - {name: to, in: query, schema: {type: string}}
        - {name: format, in: query, schema: {enum: [csv, jsonl]}}
      responses:
        "200":
          description: The result.
          content: {text/csv: {}, application/x-ndjson: {}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/audit-events/export:
    get:
      operationId: exportAuditEventsOfTenant
      summary: "All records that match, as a file"
      x-allowed: tenant_staff
      parameters:
        - $ref: "#/components/parameters/t"
        - {name: action, in: query, schema: {type: string}}
        - {name: actor, in: query, schema: {type: string}}
        - {name: user_id, in: query, schema: {type: string, format: uuid}}
        - {name: resource_type, in: query, schema: {type: string}}
        - {name: resource, in: query, schema: {type: string}}
        - {name: outcome, in: query, schema: {enum: [success, failure]}}
        - {name: source, in: query, schema: {type: string}}
        - {name: trace_id, in: query, schema: {type: string}}
        - {name: from, in: query, schema: {type: string}}
        - {name: to, in: query, schema: {type: string}}
        - {name: format, in: query, schema: {enum: [csv, jsonl]}}
      responses:
        "200":
          description: The result.
          content: {text/csv: {}, application/x-ndjson: {}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/audit-events/batch:
    post:
      operationId: addAuditEvents
      summary: Add up to 500
      x-allowed: service
      security: [{oidc: ["lintel:audit"]}]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [items]
              properties:
                items: {type: array, minItems: 1, maxItems: 500, items: {type: object, description: As ForeignAuditEvent.}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/Batch"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/figures:
    get:
      operationId: listFigures
      summary: "Daily figures, oldest first"
      x-allowed: platform_staff
      parameters:
        - {name: days, in: query, schema: {type: integer}}
        - {name: client_id, in: query, schema: {type: string}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/DailyFigures"}}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tenants/{t}/figures:
    get:
      operationId: listFiguresOfTenant
      summary: "Daily figures, oldest first"
      x-allowed: tenant_staff
      parameters:
        - $ref: "#/components/parameters/t"
        - {name: days, in: query, schema: {type: integer}}
        - {name: client_id, in: query, schema: {type: string}}
      responses:
        "200":
          description: The result.
          content: {application/json: {schema: {$ref: "#/components/schemas/DailyFigures"}}}
        default: {$ref: "#/components/responses/Problem"}

schemas:
    AuditEventPage:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/AuditEvent"}}
        next_cursor: {type: [string, "null"]}
    AuditEvent:
      type: object
      additionalProperties: false
      required: [id, source, occurred_at, action, outcome, actor, resource, details, masked]
      properties:
        id: {type: string}
        source: {type: string}
        occurred_at: {type: string, format: date-time}
        action: {type: string}
        outcome: {enum: [success, failure]}
        actor: {$ref: "#/components/schemas/Actor"}
        impersonator: {$ref: "#/components/schemas/Actor"}
        tenant_id: {type: string, format: uuid}
        user_id: {type: string, format: uuid}
        resource: {$ref: "#/components/schemas/Actor"}
        before: {type: object}
        after: {type: object}
        details: {type: object}
        ip_address: {type: string}
        user_agent: {type: string}
        trace_id: {type: string}
        masked: {type: boolean}
    ForeignAuditEvent:
      type: object
      additionalProperties: false
      required: [id, action, resource]
      properties:
        id: {type: string}
        action: {type: string}
        resource: {$ref: "#/components/schemas/Actor"}
        occurred_at: {type: string, format: date-time}
        outcome: {enum: [success, failure]}
        actor: {$ref: "#/components/schemas/Actor"}
        impersonator: {$ref: "#/components/schemas/Actor"}
        tenant: {type: string}
        user_id: {type: string, format: uuid}
        before: {type: object}
        after: {type: object}
        details: {type: object}
        ip_address: {type: string}
        user_agent: {type: string}
        trace_id: {type: string}
    AuditReceipt:
      type: object
      additionalProperties: false
      required: [id, source]
      properties:
        id: {type: string}
        source: {type: string}
    DailyFigures:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/DayOfFigures"}}
    DayOfFigures:
      type: object
      additionalProperties: false
      required: [day, sign_ins, sign_ins_by_method, failures, tokens, active_people]
      properties:
        day: {type: string}
        sign_ins: {type: integer}
        sign_ins_by_method: {type: object}
        failures: {type: integer}
        tokens: {type: integer}
        active_people: {type: integer}
