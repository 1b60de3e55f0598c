# The names and sentences of the API's operations. Everything else comes from the handler methods.
# A section is a tag, and an entry is a route below /api/v1:
#   id, summary, notes  the operationId, which clients rely on and so never changes, and its texts
#   needs               who may call it, if the handler asks for more than its access rule
#   body, answer        the names of the two schemas; see schemas.yaml
#   statuses            for a ResponseEntity with a body, unless its status is always 201
#   upload, download    the media types of a body or an answer that is not JSON
#   query               parameters that the handler reads without a Query
# DescriptionTest fails for a missing or unused entry.
$document:
  frame:
    openapi: 3.1.0
    info:
      title: Lintel API
      version: "1"
      description: >-
        Send an access token with the scope lintel:admin, or under /me with lintel:account. The
        caller's current roles decide the rest. A PATCH of a stored object is a merge patch (RFC
        7396): a key that is left out stays as it is, and null removes its value. An unknown key is
        refused.
      license: {name: Not stated, identifier: NOASSERTION}
    servers: [{url: "${BASE}"}]
    security: [{oidc: ["lintel:admin"]}]
    components:
      securitySchemes:
        bounceToken: {type: http, scheme: bearer, description: The value of LINTEL_BOUNCE_TOKEN.}
        oidc: {type: openIdConnect, openIdConnectUrl: "${BASE}/.well-known/openid-configuration"}
      responses:
        Invalid: {description: "400: the request is malformed (invalid_request, invalid_json, invalid_cursor), or a value is refused (validation_failed, or a code of its own)."}
        Unauthenticated: {description: "401: there is no token (unauthenticated), it does not count (invalid_token), or the sign-in is too old (insufficient_user_authentication)."}
        Forbidden: {description: "403: the token lacks the scope (insufficient_scope), or the caller lacks the right (forbidden)."}
        NotFound: {description: "404: there is no such thing, or it is out of the caller's reach (not_found)."}
        Conflict: {description: "409: the change conflicts with what is stored, as with a name that is taken (already_exists)."}
        TooLarge: {description: "413: the body is too large."}
        UnsupportedMediaType: {description: "415: the body has another media type than the operation takes (unsupported_media_type)."}
        Problem: {description: "Any other refusal, such as 429 for too many requests or 503 (temporarily_unavailable)."}

# A parameter's sentence. "members/id" comes before "id" where the path has "members".
$path:
  t: The tenant's slug or id.
  tenant: The tenant's slug or id.
  id: Its id.
  key: Its key.
  access-codes/id: The id of a code or of a batch.
  apps/id: The app's client_id.
  clients/id: The client_id.
  custom-fields/id: The entity's key, a dot, and the field's key.
  deliveries/key: The delivery's id.
  identities/key: The identity's id.
  members/id: The member's user_id.
$query:
  action: Only records of this action.
  actor: Only records with this actor's id.
  batch_id: Only the codes of this batch.
  client_id: Only for this client.
  cursor: The next_cursor of the previous page.
  days: How many days to go back; 30 by default.
  delivery: Only those whose mail is in this state.
  depth: How many levels to go; all by default.
  dry_run: Check the file and change nothing.
  email: Only the one with this address.
  format: The file's format; csv by default.
  from: Only records from this time on.
  grant_type: Only clients that may use this grant.
  limit: The most items on a page; 50 by default.
  outcome: Only records with this outcome.
  parent: Only the children of the tenant with this slug.
  platform_role: Only those with this platform role.
  profile: The key of the profile that the person acts in.
  q: Each word must begin the address or one of the names.
  clients/q: Text that the client_id or the name contains.
  tenants/q: Text that the slug or the name contains.
  users/q: Each word must begin the address, username, verified number or one of the names.
  resource: Only records about the resource with this id.
  resource_id: Only for the resource with this id.
  resource_type: Only for resources of this type.
  result: Only rows with this result.
  role: Only for this role.
  scope: The scopes to ask for, separated by spaces.
  source: Only records from this source.
  state: Only those in this state.
  status: Only those with this status.
  tenant: Only clients that are pinned to the tenant with this slug.
  token-preview/tenant: The tenant that the person acts in.
  to: Only records before this time.
  trace_id: Only the records of this request.
  user_id: Only for this person.
  token-preview/user_id: The person whose tokens are previewed. Without one, the client's machine token is.

Tenants:
  $about: Organisations, the tree that they form, and their branding.
  GET /tenants:
    {id: listTenants, answer: TenantPage,
     summary: Search the tenants}
  POST /tenants:
    {id: createTenant, body: NewTenant, answer: Tenant,
     summary: "Create a tenant, perhaps with its owner"}
  POST /me/tenants:
    {id: foundTenant, body: NewTenant, answer: Tenant,
     summary: "Found a tenant and own it, where the operator allows that"}
  GET /tenants/{t}:
    {id: readTenant, answer: Tenant,
     summary: Read a tenant}
  PATCH /tenants/{t}:
    {id: changeTenant, body: TenantPatch, answer: Tenant,
     summary: Change or move a tenant,
     notes: "Changing status or member_limit needs a platform admin, and parent or inherited_roles an owner."}
  DELETE /tenants/{t}:
    {id: deleteTenant,
     summary: Give a tenant the status deleted,
     needs: the platform role admin}
  GET /tenants/{t}/ancestors:
    {id: listAncestors, answer: RelativePage,
     summary: "List a tenant's ancestors, the nearest first"}
  GET /tenants/{t}/descendants:
    {id: listDescendants, answer: RelativePage,
     summary: List a tenant's descendants}
  POST /tenants/{t}/moves:
    {id: agreeToMove, body: NewMove, answer: Move,
     summary: Agree to a move on behalf of this tenant,
     needs: the rank owner,
     notes: "Without a parent, the tenant becomes a root.",
     statuses: {200: The result., 202: "Accepted, and not yet done."}}
  DELETE /tenants/{t}/moves:
    {id: withdrawFromMoves,
     summary: Withdraw this tenant's agreement to moves}
  GET /tenants/{t}/branding:
    {id: readBranding, answer: Branding,
     summary: "Read a tenant's name, colour, logo and public attributes"}
  PUT /tenants/{t}/logo:
    {id: setLogo, upload: [image/png, image/jpeg, image/webp], answer: Branding,
     summary: "Set the logo, from a picture of up to 10 MB"}
  DELETE /tenants/{t}/logo:
    {id: removeLogo,
     summary: Remove the logo}

Members:
  $about: Who belongs to a tenant, and which roles they hold there.
  GET /tenants/{t}/members:
    {id: listMembers, answer: MemberPage,
     summary: List or search the members}
  POST /tenants/{t}/members:
    {id: addMember, body: NewMember, answer: Member,
     summary: Add an existing person without asking them,
     needs: the platform role admin}
  POST /tenants/{t}/members/batch:
    {id: addMembers, body: NewMember, answer: Batch,
     summary: Add up to 500 existing people,
     needs: the platform role admin}
  GET /tenants/{t}/members/{id}:
    {id: readMember, answer: Member,
     summary: Read a member}
  PATCH /tenants/{t}/members/{id}:
    {id: changeMember, body: MemberPatch, answer: Member,
     summary: Change a membership}
  DELETE /tenants/{t}/members/{id}:
    {id: cancelMember,
     summary: Cancel a membership}
  DELETE /me/tenants/{tenant}:
    {id: leaveTenant,
     summary: Leave a tenant}
  GET /tenants/{t}/inherited-members:
    {id: listInheritedMembers, answer: InheritedMemberPage,
     summary: List who inherits roles from an ancestor}
  GET /tenants/{t}/assignments:
    {id: listAssignments, answer: AssignmentPage,
     summary: List the roles held for a time or for one resource}
  POST /tenants/{t}/assignments:
    {id: assign, body: NewAssignment, answer: Assignment,
     summary: Assign a role,
     statuses: {200: It existed already., 201: Created.}}
  POST /tenants/{t}/assignments/batch:
    {id: assignAll, body: NewAssignment, answer: Batch,
     summary: Make up to 500 assignments}
  DELETE /tenants/{t}/assignments/{id}:
    {id: unassign,
     summary: Remove an assignment}

Invitations:
  $about: Ask people by mail to join a tenant.
  GET /tenants/{t}/invitations:
    {id: listInvitations, answer: InvitationPage,
     summary: List the invitations}
  POST /tenants/{t}/invitations:
    {id: invite, body: NewInvitation, answer: Invitation,
     summary: Invite an address,
     statuses: {200: It existed already., 201: Created.}}
  POST /tenants/{t}/invitations/batch:
    {id: inviteAll, body: NewInvitation, answer: Batch,
     summary: Invite up to 500 addresses}
  POST /tenants/{t}/invitations/imported:
    {id: inviteImported, body: InvitationWishes, answer: Batch,
     summary: Invite the next 500 imported people}
  GET /tenants/{t}/invitations/{id}:
    {id: readInvitation, answer: Invitation,
     summary: Read an invitation}
  PATCH /tenants/{t}/invitations/{id}:
    {id: correctInvitation, body: AddressCorrection, answer: Invitation,
     summary: "Correct the address, which voids the link and sends a new one"}
  DELETE /tenants/{t}/invitations/{id}:
    {id: revokeInvitation,
     summary: Revoke an invitation and cancel its pending membership}
  POST /tenants/{t}/invitations/{id}/resend:
    {id: resendInvitation, answer: Invitation,
     summary: "Send an invitation again, which voids the earlier link"}
  POST /tenants/{t}/invitations/{id}/reset:
    {id: resetInvitation, answer: Invitation,
     summary: "End the access that an invitation gave, so that it can be sent anew"}

Imports:
  $about: Bring a tenant's people in from a spreadsheet, and export them.
  GET /tenants/{t}/imports:
    {id: listImports, answer: ImportPage,
     summary: "List the imports of the last seven days, newest first"}
  POST /tenants/{t}/imports:
    {id: startImport, upload: [text/csv], answer: Import,
     summary: "Import up to 100,000 people as pending members",
     statuses: {202: "Accepted, and not yet done."}}
  GET /tenants/{t}/imports/{id}:
    {id: readImport, answer: Import,
     summary: Read an import's progress and its first 100 failed rows}
  GET /tenants/{t}/imports/{id}/rows:
    {id: listImportRows, answer: ImportRowPage,
     summary: List what became of each row}
  GET /tenants/{t}/members.csv:
    {id: exportMembers, download: [text/csv],
     summary: Export all members as a spreadsheet}
  POST /tenants/{t}/imports/{id}/confirmation:
    {id: confirmImport, answer: Import,
     summary: Make a finished dry run a real import,
     statuses: {202: "Accepted, and not yet done."}}

Roles and entities:
  $about: Roles grant permissions on entities. A preset is a role that every tenant can use.
  GET /roles:
    {id: listPresets, answer: RolePage,
     summary: List the presets}
  POST /roles:
    {id: createPreset, body: NewRole, answer: Role,
     summary: Create a preset}
  GET /roles/{key}:
    {id: readPreset, answer: Role,
     summary: Read a preset}
  PATCH /roles/{key}:
    {id: changePreset, body: PresetPatch, answer: Role,
     summary: Change a preset}
  DELETE /roles/{key}:
    {id: deletePreset,
     summary: "Delete a preset, unless it is in use"}
  GET /entities:
    {id: listEntities, answer: EntityPage,
     summary: List the installation's entities}
  POST /entities:
    {id: createEntity, body: Entity, answer: Entity,
     summary: Create an entity}
  PATCH /entities/{key}:
    {id: changeEntity, body: EntityPatch, answer: Entity,
     summary: Change an entity}
  DELETE /entities/{key}:
    {id: deleteEntity,
     summary: "Delete an entity, unless it is in use"}
  GET /tenants/{t}/roles:
    {id: listRoles, answer: RolePage,
     summary: List the roles that a tenant can assign}
  POST /tenants/{t}/roles:
    {id: createRole, body: NewRole, answer: Role,
     summary: Create a tenant's own role}
  GET /tenants/{t}/roles/{key}:
    {id: readRole, answer: Role,
     summary: Read a role}
  PATCH /tenants/{t}/roles/{key}:
    {id: changeRole, body: RolePatch, answer: Role,
     summary: Change a tenant's own role}
  DELETE /tenants/{t}/roles/{key}:
    {id: deleteRole,
     summary: "Delete a tenant's own role, unless it is in use"}
  GET /tenants/{t}/entities:
    {id: listTenantEntities, answer: EntityPage,
     summary: "List the entities, with what a tenant has added"}
  POST /tenants/{t}/entities:
    {id: createTenantEntity, body: Entity, answer: Entity,
     summary: Create a tenant's own entity}
  PATCH /tenants/{t}/entities/{key}:
    {id: changeTenantEntity, body: EntityPatch, answer: Entity,
     summary: Change a tenant's own entity}
  DELETE /tenants/{t}/entities/{key}:
    {id: deleteTenantEntity,
     summary: "Delete a tenant's own entity, unless it is in use"}
  POST /tenants/{t}/custom-fields:
    {id: createCustomField, body: CustomField, answer: CustomField,
     summary: Add a field to a field group}
  PATCH /tenants/{t}/custom-fields/{id}:
    {id: changeCustomField, body: CustomFieldPatch, answer: CustomField,
     summary: Change a custom field}
  DELETE /tenants/{t}/custom-fields/{id}:
    {id: deleteCustomField,
     summary: Delete a custom field}

Permissions:
  $about: Ask what someone may do.
  GET /me/permissions:
    {id: readPermissions, answer: Permissions,
     summary: Read what the person may do in the token's tenant and profile}
  POST /access/v1/evaluation:
    {id: evaluate, body: Question, answer: Decision,
     summary: Ask whether a subject may do something (OpenID AuthZEN)}
  POST /access/v1/evaluations:
    {id: evaluateAll, body: Questions, answer: Decisions,
     summary: Ask up to 500 such questions,
     notes: "Without evaluations, it is one question and gets one decision."}
  POST /tenants/{t}/members/{id}/explanation:
    {id: explainMember, body: ExplanationRequest, answer: Explanation,
     summary: "Explain where a member's roles come from, and what they allow"}

Users:
  $about: Accounts, and what support staff can do for them.
  POST /users/{id}/password-reset:
    {id: forcePasswordReset,
     summary: "Withdraw a person's password, sign them out everywhere, and tell them by mail"}
  DELETE /users/{id}/factors:
    {id: removeFactors,
     summary: "Remove a person's passkeys and authenticator app, sign them out everywhere, and tell them by mail"}
  POST /users/{id}/unlock:
    {id: unlockUser, answer: UserState,
     summary: Lift a lock after too many wrong passwords}
  GET /users:
    {id: listUsers, answer: UserPage,
     summary: Search the accounts}
  POST /users:
    {id: createUser, body: NewUser, answer: User,
     summary: Create an account}
  GET /users/{id}:
    {id: readUser, answer: User,
     summary: Read an account with its attributes and memberships}
  PATCH /users/{id}:
    {id: changeUser, body: UserPatch, answer: User,
     summary: "Change, disable or enable an account"}
  DELETE /users/{id}:
    {id: deleteUser,
     summary: Delete an account}
  GET /users/{id}/sessions:
    {id: listSessions, answer: DevicePage,
     summary: List where a person is signed in}
  POST /revocations:
    {id: revoke, body: Revocation,
     summary: "Revoke one token, or all of a session, client or person",
     notes: Name exactly one of the four. Naming a client needs the platform role admin.}
  POST /impersonations:
    {id: impersonate, body: NewImpersonation, answer: Impersonation,
     summary: Get an access token as a person}
  DELETE /impersonations/{id}:
    {id: endImpersonation,
     summary: End an impersonation early}
  DELETE /users/{id}/identities/{key}:
    {id: unlinkIdentity,
     summary: Unlink a provider from a person's account}
  GET /users/{id}/credentials:
    {id: readCredentials, answer: CredentialSummary,
     summary: Read how a person can sign in}
  GET /users/{id}/apps:
    {id: listAppsOfUser, answer: AppWithAccessPage,
     summary: List the apps that have a person's access or consent}

Own account:
  $about: What people do with their own account, through an app.
  GET /me:
    {id: getMe, answer: Me,
     summary: Read the account}
  PATCH /me:
    {id: changeMe, body: MePatch, answer: Me,
     summary: Change the details that people may edit themselves}
  DELETE /me:
    {id: deleteMe,
     summary: Delete the account,
     notes: The sign-in must be recent.}
  PUT /me/password:
    {id: changePassword, body: NewPassword,
     summary: Set a new password and end all other sessions,
     notes: The sign-in must be recent.}
  POST /me/contact-changes:
    {id: changeContact, body: NewContact, answer: ContactChange,
     summary: Send a code to a new email address or phone number,
     notes: The sign-in must be recent.,
     statuses: {202: The same answer whether or not another account has it.}}
  POST /me/contact-changes/{id}:
    {id: confirmContact, body: ContactCode,
     summary: Confirm the new address or number with its code,
     notes: The sign-in must be recent.}
  DELETE /me/passkeys/{id}:
    {id: removePasskey,
     summary: Remove a passkey and end all other sessions,
     notes: The sign-in must be recent.}
  DELETE /me/authenticator:
    {id: removeAuthenticator,
     summary: Turn the authenticator app off and end all other sessions,
     notes: The sign-in must be recent.}
  DELETE /me/phone-number:
    {id: removePhoneNumber,
     summary: Remove the phone number,
     notes: The sign-in must be recent.}
  GET /me/export:
    {id: exportMe, answer: Export,
     summary: Export the person's data,
     notes: The sign-in must be recent.}
  GET /me/devices:
    {id: listDevices, answer: DevicePage,
     summary: List the devices that are signed in}
  DELETE /me/devices/{id}:
    {id: endDevice,
     summary: "Sign a device out, offline access included"}
  GET /me/apps:
    {id: listApps, answer: AppPage,
     summary: List the apps that have access}
  DELETE /me/apps/{id}:
    {id: endApp,
     summary: End an app's grants and withdraw consent}
  DELETE /me/identities/{id}:
    {id: unlinkOwnIdentity,
     summary: Unlink a provider and end all other sessions,
     notes: The sign-in must be recent.}

Clients:
  $about: Apps and service accounts.
  GET /clients:
    {id: listClients, answer: ClientPage,
     summary: Search the clients and service accounts}
  POST /clients:
    {id: createClient, body: Client, answer: Client,
     summary: Create a client,
     notes: A client_id or client_secret that is not given is made. The secret is shown only now.}
  GET /clients/{id}:
    {id: readClient, answer: Client,
     summary: Read a client}
  PATCH /clients/{id}:
    {id: changeClient, body: ClientPatch, answer: Client,
     summary: "Change, disable or enable a client"}
  DELETE /clients/{id}:
    {id: deleteClient,
     summary: Delete a client with its grants and consents}
  POST /clients/{id}/secrets:
    {id: rotateSecret, body: SecretRotation, answer: Client,
     summary: Give a client a new secret}
  GET /clients/{id}/token-preview:
    {id: previewTokens, answer: TokenPreview,
     summary: Preview the claims that a person or a machine would get}

APIs:
  $about: MCP servers and other APIs that self-registered clients may use.
  GET /apis:
    {id: listApis, answer: ApiPage,
     summary: List the APIs}
  POST /apis:
    {id: createApi, body: Api, answer: Api,
     summary: Add an API}
  GET /apis/{key}:
    {id: readApi, answer: Api,
     summary: Read an API}
  PATCH /apis/{key}:
    {id: changeApi, body: ApiPatch, answer: Api,
     summary: Change an API,
     notes: A new audience ends self-registered clients' grants for the old one.}
  DELETE /apis/{key}:
    {id: deleteApi,
     summary: Remove an API and end self-registered clients' grants for it}

Providers:
  $about: Other identity providers through which people sign in.
  GET /providers:
    {id: listProviders, answer: ProviderPage,
     summary: List the upstream providers}
  POST /providers:
    {id: createProvider, body: Provider, answer: Provider,
     summary: Add a provider}
  GET /providers/{key}:
    {id: readProvider, answer: Provider,
     summary: Read a provider}
  PATCH /providers/{key}:
    {id: changeProvider, body: ProviderPatch, answer: Provider,
     summary: Change a provider}
  DELETE /providers/{key}:
    {id: deleteProvider,
     summary: Delete a provider}
  GET /tenants/{t}/providers:
    {id: listProvidersOfTenant, answer: OfferedProviderPage,
     summary: List the providers that a tenant's policy can name}

API keys:
  $about: Long-lived credentials of a tenant.
  GET /tenants/{t}/api-keys:
    {id: listApiKeys, answer: ApiKeyPage,
     summary: "List the API keys, including revoked ones"}
  POST /tenants/{t}/api-keys:
    {id: createApiKey, body: NewApiKey, answer: ApiKey,
     summary: "Create an API key, which is shown only now"}
  GET /tenants/{t}/api-keys/{id}:
    {id: readApiKey, answer: ApiKey,
     summary: Read an API key}
  DELETE /tenants/{t}/api-keys/{id}:
    {id: revokeApiKey,
     summary: Revoke an API key}

Access codes:
  $about: Codes that start a period of service for a person.
  GET /tenants/{t}/access-codes:
    {id: listAccessCodes, answer: AccessCodePage,
     summary: "List the access codes, without the codes themselves"}
  POST /tenants/{t}/access-codes:
    {id: issueAccessCodes, body: NewAccessCodes, answer: AccessCodes,
     summary: "Issue a batch of codes, which are shown this once"}
  DELETE /tenants/{t}/access-codes/{id}:
    {id: revokeAccessCodes,
     summary: "Revoke an unused code, or those of a batch"}
  GET /me/activation:
    {id: readActivation, answer: Activation,
     summary: Read the state of the person's service}
  POST /me/activation:
    {id: redeemAccessCode, body: Redemption, answer: Activation,
     summary: Redeem an access code}

Legal documents:
  $about: Terms and notices, and who has accepted them.
  GET /legal-documents:
    {id: listLegalDocuments, answer: LegalDocumentPage,
     summary: List the current documents in all their languages}
  POST /legal-documents:
    {id: publishLegalDocument, body: LegalDocument, answer: LegalDocument,
     summary: "Add a version or translation, or correct one",
     statuses: {200: Corrected or unchanged., 201: Created.}}
  GET /me/legal:
    {id: listLegalStandings, answer: LegalStandingPage,
     summary: List which current documents the person has accepted}
  POST /me/legal:
    {id: decideOnDocument, body: LegalChoice, answer: LegalStanding,
     summary: "Accept a document, or withdraw from an optional one"}

Webhooks:
  $about: Events that Lintel sends to other services.
  GET /event-types:
    {id: listEventTypes, answer: EventTypes,
     summary: List the types of event}
  GET /webhooks:
    {id: listWebhooks, answer: WebhookPage,
     summary: List the webhooks}
  POST /webhooks:
    {id: createWebhook, body: WebhookTerms, answer: Webhook,
     summary: "Create a webhook, whose secret is shown only now"}
  GET /tenants/{t}/webhooks:
    {id: listWebhooksOfTenant, answer: WebhookPage,
     summary: "In a tenant, list the webhooks"}
  POST /tenants/{t}/webhooks:
    {id: createWebhookOfTenant, body: WebhookTerms, answer: Webhook,
     summary: "In a tenant, create a webhook, whose secret is shown only now"}
  GET /webhooks/{id}:
    {id: readWebhook, answer: Webhook,
     summary: Read a webhook}
  PATCH /webhooks/{id}:
    {id: changeWebhook, body: WebhookPatch, answer: Webhook,
     summary: "Change a webhook, or switch it off or on"}
  DELETE /webhooks/{id}:
    {id: deleteWebhook,
     summary: Delete a webhook with its deliveries}
  GET /tenants/{t}/webhooks/{id}:
    {id: readWebhookOfTenant, answer: Webhook,
     summary: "In a tenant, read a webhook"}
  PATCH /tenants/{t}/webhooks/{id}:
    {id: changeWebhookOfTenant, body: WebhookPatch, answer: Webhook,
     summary: "In a tenant, change a webhook, or switch it off or on"}
  DELETE /tenants/{t}/webhooks/{id}:
    {id: deleteWebhookOfTenant,
     summary: "In a tenant, delete a webhook with its deliveries"}
  POST /webhooks/{id}/secret:
    {id: rotateWebhookSecret, body: WebhookRotation, answer: Webhook,
     summary: Give a webhook a new secret}
  POST /tenants/{t}/webhooks/{id}/secret:
    {id: rotateWebhookSecretOfTenant, body: WebhookRotation, answer: Webhook,
     summary: "In a tenant, give a webhook a new secret"}
  POST /webhooks/{id}/test:
    {id: testWebhook, answer: WebhookDelivery,
     summary: Send a webhook the event webhook.tested,
     statuses: {202: "Accepted, and not yet done."}}
  POST /tenants/{t}/webhooks/{id}/test:
    {id: testWebhookOfTenant, answer: WebhookDelivery,
     summary: "In a tenant, send a webhook the event webhook.tested",
     statuses: {202: "Accepted, and not yet done."}}
  GET /webhooks/{id}/deliveries:
    {id: listDeliveries, answer: WebhookDeliveryPage,
     summary: "List a webhook's deliveries, newest first"}
  GET /tenants/{t}/webhooks/{id}/deliveries:
    {id: listDeliveriesOfTenant, answer: WebhookDeliveryPage,
     summary: "In a tenant, list a webhook's deliveries, newest first"}
  POST /webhooks/{id}/replay:
    {id: replayDeliveries, body: WebhookReplay, answer: WebhookReplayed,
     summary: "Send one delivery again, or all that are dead",
     statuses: {202: "Accepted, and not yet done."}}
  POST /tenants/{t}/webhooks/{id}/replay:
    {id: replayDeliveriesOfTenant, body: WebhookReplay, answer: WebhookReplayed,
     summary: "In a tenant, send one delivery again, or all that are dead",
     statuses: {202: "Accepted, and not yet done."}}
  GET /webhooks/{id}/deliveries/{key}:
    {id: readDelivery, answer: WebhookDelivery,
     summary: Read a delivery}
  GET /tenants/{t}/webhooks/{id}/deliveries/{key}:
    {id: readDeliveryOfTenant, answer: WebhookDelivery,
     summary: "In a tenant, read a delivery"}

Hooks:
  $about: The operator's own services, which Lintel asks before an account is created and before a sign-in ends.
  GET /hooks:
    {id: listHooks, answer: HookPage,
     summary: List the hooks}
  POST /hooks:
    {id: createHook, body: NewHook, answer: Hook,
     summary: "Create a hook. A secret that Lintel makes is shown only now"}
  GET /hooks/{key}:
    {id: readHook, answer: Hook,
     summary: Read a hook}
  PATCH /hooks/{key}:
    {id: changeHook, body: HookPatch, answer: Hook,
     summary: "Change a hook, or switch it off or on"}
  DELETE /hooks/{key}:
    {id: deleteHook,
     summary: Delete a hook}
  POST /hooks/{key}/secret:
    {id: rotateHookSecret, body: HookRotation, answer: Hook,
     summary: Give a hook a new secret}
  POST /hooks/{key}/test:
    {id: testHook, body: HookTrial, answer: HookTrialResult,
     summary: Ask a hook about a made-up person}
  GET /hooks/{key}/failures:
    {id: listHookFailures, answer: HookFailurePage,
     summary: "List a hook's last 50 failed calls, newest first"}

Audit trail:
  $about: The record of what happened, and daily figures.
  GET /audit-events:
    {id: listAuditEvents, answer: AuditEventPage,
     summary: "List audit records, newest first"}
  POST /audit-events:
    {id: addAuditEvent, body: ForeignAuditEvent, answer: AuditReceipt,
     summary: Add a record from another service,
     statuses: {200: It existed already., 201: Created.}}
  GET /tenants/{t}/audit-events:
    {id: listAuditEventsOfTenant, answer: AuditEventPage,
     summary: "In a tenant, list audit records, newest first"}
  GET /audit-events/export:
    {id: exportAuditEvents, download: [text/csv, application/x-ndjson],
     summary: Export the matching records as a file}
  GET /tenants/{t}/audit-events/export:
    {id: exportAuditEventsOfTenant, download: [text/csv, application/x-ndjson],
     summary: "In a tenant, export the matching records as a file"}
  POST /audit-events/batch:
    {id: addAuditEvents, body: ForeignAuditEvent, answer: Batch,
     summary: Add up to 500 records}
  GET /figures:
    {id: listFigures, answer: DailyFigures,
     summary: "List daily figures, oldest first"}
  GET /tenants/{t}/figures:
    {id: listFiguresOfTenant, answer: DailyFigures,
     summary: "In a tenant, list daily figures, oldest first"}

Mail:
  $about: What became of the mail that Lintel sent.
  GET /messages:
    {id: listMessages, answer: MessagePage,
     summary: "List the mail of the last 30 days, newest first",
     query: {state: {type: string, enum: [queued, sent, failed, bounced]}}}
  POST /messages/bounces:
    {id: reportBounce, body: Bounce, answer: Message,
     summary: Report that a mail bounced after it was accepted}

Signing keys:
  $about: The keys that sign tokens.
  GET /keys:
    {id: listKeys, answer: KeyPage,
     summary: "List the signing keys, newest first"}
  POST /keys/rotate:
    {id: rotateKeys, body: KeyRotation, answer: Rotations,
     summary: Let the next key sign,
     notes: "Waits until the next key has been published for twice the key set's cache time, unless now is true.",
     statuses: {200: Rotated., 202: "At least one rotation has to wait, and will happen by itself."}}

Installation:
  $about: What needs attention, and this description.
  GET /attention:
    {id: listConcerns, answer: Concerns,
     summary: List what needs attention}
  GET /tenants/{t}/attention:
    {id: listConcernsOfTenant, answer: Concerns,
     summary: "In a tenant, list what needs attention"}
  GET /openapi.json:
    {id: describeApi, answer: OpenApiDocument,
     summary: Read this description as OpenAPI 3.1}
  GET /reference:
    {id: showReference, download: [text/html],
     summary: Read this description as a page}
