paths:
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



schemas:
    Algorithm:
      type: string
      enum: [RS256, ES256, PS256]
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
