# The names and sentences of the schemas in the API's description and in the manifest's JSON Schema.
# Their keys, types and limits come from the readers and the records. A section is a schema, whose
# name clients rely on and so never changes. An entry is a property's sentence, or these:
#   description  the sentence
#   name         the name of the schema that the property holds, or holds a list of
#   enum, type   what the code does not declare, such as the values of a String in an answer
# A property without an entry takes that of the section named by $like, and last that of $common.
# NewX and XPatch are like X, and the items of XPage are X. $about describes the schema itself.
# $extra is JSON Schema that is added as it is, for the few parts that have no reader or record.
# DescriptionTest fails for a missing or unused entry.
$common:
  active_profile: The key of the profile that the person acts in.
  address: The postal address.
  birthdate: "The date of birth, as 1990-12-31, as a year alone, or as 0000-12-31 without the year."
  client_id: The client's id.
  client_name: The client's name, shown to people.
  code: The code as the person typed it.
  country: The country.
  created_at: When it was created.
  detail: An explanation for people. Its wording may change.
  email: The email address.
  email_verified: Whether the email address is verified; false by default.
  expires_at: When it expires.
  family_name: The family name.
  gender: The gender, such as female or male. Any text will do.
  given_name: The given name.
  id: Its id.
  ip_address: The IP address that the request came from.
  items: The items.
  key: The key that identifies it.
  last_used_at: When it was last used.
  locale: A language tag such as de-CH.
  locality: The city or town.
  login_methods: "The allowed ways to sign in: password, passkey, email_code, sms_code or provider:<key>. All by default."
  middle_name: The middle name or names.
  name: The name that is shown to people.
  next_cursor: The cursor of the next page, or null on the last.
  nickname: A casual name.
  overlap: How long the old secret still works, from 0s to 30d; one day by default.
  parent: The slug of the parent tenant.
  permissions: The permissions that it grants.
  phone_number: The phone number, with its + and country code.
  phone_number_verified: Whether the phone number is verified; false by default.
  picture: The URL of a picture.
  platform_role: A role in running the installation.
  postal_code: The postal code.
  profile: The key of the profile that the person acts in.
  profiles: {name: Profile, description: "The capacities in which the member can act, one at a time."}
  public_attributes: Free data for anyone who knows the tenant's slug.
  reason: Why it is done, for the audit trail.
  region: The state or region.
  request_limit: The most requests a minute.
  require_second_factor: Whether a sign-in needs a second factor; false by default.
  resource_id: The id of the one resource that it applies to.
  resource_type: The entity of the one resource that it applies to.
  role: The role's key.
  roles: The keys of the roles that are held.
  slug: The tenant's short name, as it appears in tokens and paths.
  status: Its status.
  street_address: The street and number.
  tenant: The tenant's slug.
  tenant_id: The tenant's id.
  user_id: The person's id.
  username: A name to sign in with.
  valid_until: When the account expires, as a time or a date.
  website: The URL of the person's website.
  zoneinfo: A time zone such as Europe/Berlin.

Problem:
  $about: A refusal (RFC 9457).
  $extra:
    additionalProperties: false
    required: [type, title, status, detail, code, trace_id]
    properties:
      type: {type: string, description: The type of problem in the sense of RFC 9457.}
      title: {type: string, description: The name of the HTTP status.}
      status: {type: integer, description: The HTTP status.}
      detail: {type: string, description: An explanation for people. Its wording may change.}
      code: {type: string, description: The cause for programs. It does not change.}
      trace_id: {type: string, description: The same as the header X-Request-ID.}
Batch:
  $about: The answer to many requests in one. Each is accepted or refused by itself.
  items: {name: Outcome, description: "One outcome for each request, in order."}
  remaining: After inviting imported people, how many are still not invited.
Outcome:
  $about: What an item of a batch would have got by itself.
  status: The HTTP status.
  result: The answer, if the item was accepted.
  code: The code of the refusal, if it was refused.
Actor:
  type: The kind of party or thing, such as user or client.
Concerns:
  items: {name: Concern}
Concern:
  kind: The kind of concern, for programs.
  id: The id of the client, provider, tenant, hook or webhook that it is about.

Tenant:
  status: {enum: [active, suspended, deleted]}
  contact: {name: Contact, description: How to reach the organisation.}
  attributes: Free data for the tenant's admins and for conditions.
  member_limit: The most members that it may have. Pending members count too.
  colour: The accent colour of its pages, such as "#17695c".
  inherited_roles: The roles that also count in its descendants; owner and admin by default.
NewTenant:
  owner: The id or email address of its first owner. Not under /me.
Contact:
  website: The URL of its website.
Relative:
  depth: How many levels away it is.
Move:
  tenant: The slug of the tenant that moves.
  awaiting: The tenants that have yet to agree. Empty once the move is made.
Branding:
  colour: The accent colour of the tenant's pages.
  logo_url: The URL of its logo.

Member:
  user_id: The person's id. A pending member has a random one, which changes when they accept.
  status: {enum: [pending, active, suspended, cancelled]}
  roles: Ranks, presets and the tenant's own roles; member by default.
  attributes: Free data that conditions see under user.
NewMember:
  user_id: The person's id. Give either this or email.
Profile:
  roles: The roles that count only while this profile is active.
InheritedMember:
  inherited_from: The slug of the ancestor that the roles come from.
Assignment:
  profile: The key of the one profile in which the role counts.
  starts_at: When the role begins to count.
  ends_at: When the role stops counting.

Invitation:
  $like: Member
  status: {enum: [open, expired, accepted, declined, revoked, reset]}
  client_id: The app that the person is invited to.
  resends: How often it was sent again.
  sent_at: When it was last sent.
  delivery: {name: Delivery, description: What became of its mail.}
NewInvitation:
  profile: {name: Profile, description: A profile to add to the membership.}
InvitationWishes:
  $like: Invitation
Delivery:
  $like: Message
  error: Why the last attempt failed.
Message:
  kind: What the mail is for.
  to: The recipient.
  state: {name: MessageState, enum: [queued, sent, failed, bounced], description: How far it got.}
  attempts: How often sending was tried.
  last_error: Why the last attempt failed.
Bounce:
  message_id: The mail's Message-ID or X-Lintel-Message-Id header, or the id that the mail server gave it.
  reason: Why it bounced.

Import:
  dry_run: Whether the file is only checked.
  status: {enum: [queued, running, done, failed]}
  total: The number of rows in the file.
  processed: The number of rows that are done.
  counts: The number of rows with each result.
  notes: Remarks about the file as a whole.
  errors: {name: ImportRow, description: The first 100 rows that failed. Not in lists.}
ImportRow:
  row: The row's number in the file.
  result: {enum: [created, updated, unchanged, skipped, failed], description: What became of the row.}
  message: Why it has this result.
  account: {enum: [created, existing], description: Whether the account is new. Only for platform staff.}

Role:
  key: The role's key, as it appears in tokens.
  includes: Other roles, whose permissions it has too.
  grants: {name: ConditionalGrant, description: Permissions that it grants only under a condition.}
  default_at_registration: Whether everyone who registers holds it installation-wide. Only for a preset.
  origin: {enum: [built_in, preset, tenant], description: Where it is defined. Only in a tenant.}
NewRole:
  clone_of: A preset or role that supplies the keys that are left out. Only in a tenant.
  grants: {name: NewConditionalGrant}
RolePatch: {$like: NewRole}
PresetPatch: {$like: NewRole}
ConditionalGrant:
  condition: A CEL expression over user, tenant, resource and request.
Entity:
  key: The entity's key, with which its permissions start.
  field_groups: {name: FieldGroup, description: Groups of fields that are read or written together.}
  actions: {name: Action, description: What can be done with it.}
  origin: {enum: [installation, tenant], description: Where it is defined. Only in a tenant's answers.}
  custom_fields: {name: CustomField, description: The fields that the tenant has added. Only in a tenant's answers.}
FieldGroup:
  key: The group's key, as grades in students.grades:read.
  fields: The names of its fields; by default one, named as the group.
Action:
  key: The action's key, as create in students.create.
  requires: The field groups that it needs, each with a level, as in grades:write.
CustomField:
  entity: The entity's key.
  field_group: The field group's key.
  type: The type of its values.
  choices: The allowed values, for the type choice.

Permissions:
  inherited: {name: InheritedRole, description: The roles that come from an ancestor.}
  permissions: The permissions that hold without a limit.
  fields: For each entity, its readable_fields and writable_fields.
  limited: {name: LimitedPermission, description: The permissions that hold under a condition or for one resource.}
InheritedRole:
  from: The slug of the ancestor.
LimitedPermission:
  permission: The permission.
  condition: The CEL expression that must be true.
  requires: Other permissions that must hold as well.
Question:
  $about: An evaluation request of OpenID AuthZEN. Unknown keys are ignored.
  $extra:
    required: [subject, action, resource]
    properties: &question
      subject: {type: object, additionalProperties: true, description: "Who acts, with type and id."}
      action: {type: object, additionalProperties: true, description: "What they do, with name."}
      resource: {type: object, additionalProperties: true, description: "What they do it to, with type and perhaps id and properties."}
      context: {type: object, additionalProperties: true, description: "Free data for conditions, and perhaps tenant and profile."}
Questions:
  $about: Several evaluation requests of OpenID AuthZEN. The outer keys are the defaults of each.
  $extra:
    properties:
      <<: *question
      options: {type: object, additionalProperties: true, description: "Its evaluations_semantic is execute_all, deny_on_first_deny or permit_on_first_permit."}
      evaluations: {type: array, maxItems: 500, items: {type: object, additionalProperties: true}, description: The questions.}
Decision:
  decision: Whether it is allowed.
  context: {name: Grounds, description: The grounds for the decision.}
Decisions:
  $like: Decision
  evaluations: {name: Decision, description: "The decisions in order, if there was a list of questions."}
Grounds:
  reason: The reason, for programs.
  role: The role that allows it.
  readable_fields: The resource's fields that the subject may read.
  writable_fields: The resource's fields that the subject may write.
ExplanationRequest:
  permission: A permission to decide on, such as students.create.
  properties: The resource's properties, for conditions.
Explanation:
  $like: Decision
  roles: {name: HeldRole, description: The roles that the member holds.}
HeldRole:
  origin: {enum: [membership, profile, inherited, assignment, installation], description: How it is held.}
  from: The profile, ancestor or resource that it comes from.

User:
  profile: &page The URL of a page about the person.
  status: {enum: [active, disabled]}
  roles: The presets that are held installation-wide.
  platform_role: {enum: [admin, support, auditor]}
  locked: Whether sign-in is locked after too many wrong passwords.
  updated_at: When it was last changed.
  attributes: The values of the declared attributes.
  memberships: {name: Belonging, description: The person's memberships. Not in lists.}
  identities: {name: Identity, description: The linked accounts at other providers. Not in lists.}
NewUser:
  password_hash: A bcrypt, PBKDF2 or Argon2 hash of the first password.
  memberships: {name: NewBelonging, description: The tenants to join.}
UserState:
  $like: User
Belonging:
  $like: Member
Identity:
  provider: The provider's key.
  issuer: The provider's issuer.
CredentialSummary:
  password: Whether there is a password.
  authenticator: Whether an authenticator app is set up.
  recovery_codes_left: The number of unused recovery codes.
  passkeys: {name: Passkey, description: The passkeys.}
  identities: {name: Identity, description: The linked accounts at other providers.}
Device:
  device: The browser and system.
  signed_in_at: When the person signed in there.
App:
  scopes: The scopes that it was granted.
AppWithAccess:
  $like: App
Revocation:
  token_id: The jti of an access token.
  session_id: The id of a session.
NewImpersonation:
  client_id: The app that the token is for.
  scope: {type: [array, string], description: The scopes to ask for.}
  duration: How long it lasts, from 1s to 30m, which is the default.
Impersonation:
  access_token: An access token as the person.
  token_type: Always Bearer.
  expires_in: The token's lifetime in seconds.
  scope: The token's scopes, separated by spaces.

Me:
  profile: *page
  attributes: The values of the declared attributes.
  credentials: {name: CredentialSummary, description: How the person can sign in.}
  tenants: {name: OwnMembership, description: The tenants that the person belongs to.}
OwnMembership:
  $like: Permissions
NewPassword:
  password: The new password.
NewContact:
  $about: Give either email or phone_number.
Export:
  $about: What Lintel holds about the person.
  $extra:
    additionalProperties: false
    required: [account, attributes, devices, apps, legal_decisions]
    properties:
      account: {$ref: "#/components/schemas/Me", description: The account.}
      attributes: {type: object, additionalProperties: true, description: The values of all attributes.}
      insurance: {type: object, additionalProperties: true, description: "What GesundheitsID said, if the token has the scope for it."}
      cycles: {type: array, items: {type: object, additionalProperties: true}, description: The periods of service.}
      devices: {type: array, items: {$ref: "#/components/schemas/Device"}, description: Where the person is signed in.}
      apps: {type: array, items: {$ref: "#/components/schemas/App"}, description: The apps that have access.}
      legal_decisions: {type: array, items: {type: object, additionalProperties: true}, description: The decisions on legal documents.}

Client:
  $extra: {required: []}
  client_id: The client's id. The API makes one if it is left out.
  client_secret: The secret, of 32 characters or more. One that the API makes is shown only once.
  client_uri: The app's URL, to which a stale sign-in page leads.
  application_type: A native app gets a Continue button; web by default.
  token_endpoint_auth_method: How it authenticates; client_secret_basic by default. Only none makes a public client.
  grant_types: {type: [array, string], description: The grants that it may use; authorization_code by default.}
  response_types: {type: [array, string], description: "Without effect, since code is the only one."}
  redirect_uris: {type: [array, string], description: "Where a sign-in may return to. Matched exactly, but for a loopback address's port."}
  post_logout_redirect_uris: {type: [array, string], description: Where a logout may return to.}
  allowed_origins: {type: [array, string], description: CORS origins beyond those of redirect_uris.}
  scope: {type: [array, string], description: "The scopes that it may ask for, separated by spaces; openid by default."}
  audience: {type: [array, string], description: The aud of its access tokens; its client_id by default.}
  login_methods: {type: [array, string]}
  require_consent: Whether each person is asked for consent first.
  require_pkce: Whether it must use PKCE; true by default.
  tenant_required: Whether people without a tenant are refused.
  require_activation: Whether people without a running period of service are asked for an access code.
  tenant: The slug of the one tenant that it is pinned to.
  roles: The roles that a machine holds, in its tenant if it has one.
  introspect_any: Whether it may introspect every access token.
  jwks: Its public keys, as a JSON Web Key Set.
  jwks_uri: The URL of its public keys.
  tls_client_auth_subject_dn: The subject of its certificate.
  tls_client_auth_san_dns: A host name in its certificate.
  tls_client_auth_san_uri: A URI in its certificate.
  security_profile: Enforces the FAPI 2.0 Security Profile.
  dpop_bound_access_tokens: Whether it must use DPoP.
  require_dpop_nonce: Whether its DPoP proofs must have a nonce from Lintel.
  tls_client_certificate_bound_access_tokens: Whether its tokens are bound to its certificate.
  require_pushed_authorization_requests: Whether it must push its authorization requests.
  require_signed_request_object: Whether it must sign its authorization requests.
  assertion_tenants: {type: [array, string], description: The tenants in which it may vouch for people.}
  assertion_roles: {type: [array, string], description: The roles that those people may hold.}
  backchannel_logout_uri: The URL that is called when a session ends.
  backchannel_logout_session_required: Without effect, since sid is always sent.
  frontchannel_logout_uri: The URL that the browser loads in a hidden frame when it signs out.
  frontchannel_logout_session_required: Without effect, since iss and sid are always sent.
  access_token_typ: The header typ of its access tokens; at+jwt by default.
  minimal_id_token: Whether its ID tokens and UserInfo hold only the claims that it has asked for.
  token_claims: Its own claims, each with a name, a value in CEL, and optionally the places that it goes in and a scope that it needs.
  self_registered: Whether it came by dynamic registration or a metadata document. Such a client may use every entry of /apis.
  access_token_signed_response_alg: {name: Algorithm, description: The algorithm of its access tokens; RS256 by default.}
  id_token_signed_response_alg: {name: Algorithm, description: The algorithm of its ID tokens; RS256 by default.}
  access_token_ttl: The lifetime of access and ID tokens, in seconds or as in 15m.
  refresh_token_idle: How long a refresh token lasts unused, in seconds or as in 7d.
  refresh_token_ttl: How long a grant lasts in all, in seconds or as in 90d.
  previous_secret_expires_at: When the secret before the last rotation stops working. Only in answers.
token_claims:
  name: The claim's name.
  value: An expression in CEL over user, membership, tenant, client and signin.
  in: Which of access_token, id_token and userinfo get it; all by default.
  scope: A scope that the token must have for it.

TokenPreview:
  access_token: The claims of the access token.
  id_token: The claims of the ID token.
  user_info: The claims of UserInfo.
  conditions: What the person would have to do first.
  left_out: For each of the client's own claims that has no value, the reason.

Provider:
  $extra:
    properties:
      redirect_uri: {type: string, description: The address to register at the provider. Only in answers.}
      jwks_uri: {type: string, description: "With a private_key, where its public half is. Only in answers."}
      warnings: {type: array, items: {type: string}, description: What Lintel found when it tried the provider. Only in the answer that saves it.}
  key: Its login_method, and part of its redirect address.
  type: The kind of provider, which decides which other keys apply.
  scope: {type: [array, string], description: "The scopes to ask for, separated by spaces."}
  claims: {additionalProperties: {type: string}, description: "For a detail or an attribute, the provider's claim that holds it."}
  tenants: The slugs of the tenants that it serves; all by default.
  clients: The ids of the clients that it serves; all by default.
  show_button: Whether the sign-in page has a button for it; true by default.
  create_accounts: Whether a first sign-in creates an account; true by default.
  trusted_certificates: Certificates in PEM, to trust instead of the system's.
  issuer: Its issuer. Needed for oidc and microsoft; google, apple and github have a default.
  client_id: For every type but gesundheitsid, Lintel's id there.
  client_secret: Lintel's secret there, unless it has a private_key. Never in answers.
  token_endpoint_auth_method: For oidc and microsoft, private_key_jwt to use a private_key instead of a secret.
  private_key: For apple and for private_key_jwt, the key as PEM or JWK; for microsoft with its certificate. Never in answers.
  key_id: The id that the provider knows the private_key by. Needed for apple, and the key's thumbprint by default for oidc.
  team_id: Needed for apple, the id of your developer team.
  assertion_audience: For oidc, the aud of Lintel's client assertions; token_endpoint by default.
  authoritative_domains: For oidc, google and microsoft, the domains in which its verified addresses open existing accounts.
  trust_email: For oidc and microsoft, whether an address in authoritative_domains counts as verified when the provider does not say.
  trust_mfa: For oidc and microsoft, whether mfa in its amr counts as two factors; true by default for microsoft.
  directories: For microsoft, the ids of the directories whose people may sign in; all that the issuer covers by default.
  two_factor_acr_values: For oidc, its values of acr that count as two factors.
  gesundheitsid: For oidc, whether it is a broker for GesundheitsID.
  hosted_domains: For google, the Workspace domains that may sign in.
  native_client_ids: For google, the apps whose ID tokens may be exchanged.
  environment: For gesundheitsid, gematik's environment, unless there is a federation_master.
  federation_master: For gesundheitsid, a master's address, instead of environment.
  federation_master_keys: For gesundheitsid, the master's JSON Web Key Set, as one text.
  organization_name: Needed for gesundheitsid, the name of your organisation.
  client_name: For gesundheitsid, the service's name.
  contacts: Needed for gesundheitsid, the email addresses of your support.
  keywords: For gesundheitsid, the keywords of the entity statement.
  assurance: For gesundheitsid, the level of assurance to ask for; high by default.
  guests: For gesundheitsid, how guest sign-ins are treated; refuse by default.
  insurer_change: For gesundheitsid, whether the insurance number may open an account that only a former insurer opened; match by default.
  app_redirect_uri: For gesundheitsid, the app link that an insurer's app returns to.
  x_authorization: For gesundheitsid in TU and RU, the header's value for gematik's test provider. Never in answers.

ApiKey:
  key: The key itself. Only in the answer that creates it.
  prefix: The start of the key, by which to recognise it.
  scopes: The scopes that it has.
  audience: The APIs that it is for.
  resources: The resources that it is limited to.
  created_by: {name: Actor, description: Who created it.}
  revoked_at: When it was revoked.
NewApiKey:
  scopes: {type: [array, string]}
  audience: {type: [array, string]}

AccessCode:
  batch_id: The id of the batch that it was issued in.
  code: The code itself. Only in the answer that issues it.
  hint: A part of the code, by which to recognise it.
  plan: The plan that it gives.
  group: A label for the group that it is issued to.
  cohort: A label for the cohort, which becomes a claim.
  region: A label for the region, which becomes a claim.
  duration: How long the service lasts, in seconds or as in 90d, which is the default.
  require_gesundheitsid: Whether it can be redeemed only after a sign-in with GesundheitsID.
  status: {enum: [unused, used, revoked]}
NewAccessCodes:
  $like: AccessCode
  count: How many codes to issue; one by default.
AccessCodes:
  items: {name: AccessCode}
Activation:
  $like: AccessCode
  state: {enum: [registered, service_started, service_ended], description: The state of the service.}
  uci: The id of this period of service.
  started_at: When the service started.
  ends_at: When the service ends.

Api:
  name: Its name on the consent page; the key by default.
  audience: The address that clients send as resource. It becomes the aud of their tokens.
  scopes: {name: ApiScope, description: The scopes that clients may ask for there.}
ApiScope:
  name: The scope.
  description: What the consent page says that it allows.
LegalDocument:
  type: The kind of document, such as terms or privacy.
  version: Its version. A new one asks everyone again.
  language: A language tag; en by default.
  title: The title that is shown to people.
  url: Where to read it. Give either this or text.
  text: Plain text that is shown on the page.
  required: Whether people must accept it; true by default.
  published_at: When it takes effect, as a time or a date; now by default.
LegalStanding:
  $like: LegalDocument
  accepted: Whether the person has accepted it.
LegalChoice:
  $like: LegalDocument
  accepted: False withdraws from it; true by default.

Webhook:
  url: Where events are posted. Give either this or topic.
  topic: The Pub/Sub topic that events are published to.
  events: The events that it gets, as in user.created, user.* or *.
  description: A note for people.
  enabled: Whether it gets events; true by default.
  personal_data: Whether events about accounts and memberships have names and addresses; false by default.
  secret: The secret that signs its events. Only in the answer that makes it.
WebhookTerms:
  $like: Webhook
  events: {type: [array, string]}
WebhookPatch:
  $like: WebhookTerms
WebhookReplay:
  delivery_id: The delivery to send again; by default all that are dead.
WebhookReplayed:
  replayed: The number of deliveries that will be sent again.
WebhookDelivery:
  event_id: The event's id.
  type: The event's type.
  state: {enum: [pending, delivered, dead], description: How far it got.}
  attempts: {name: WebhookAttempt, description: The attempts so far.}
  next_attempt_at: When it is tried next.
  body: The event as it is sent, but without names and addresses.
WebhookAttempt:
  at: When it was tried.
  duration_ms: How long it took, in milliseconds.
  status: The HTTP status of the answer, if there was one.
  error: Why it failed.
EventTypes:
  version: The version of the catalogue of events.

Hook:
  key: Its name. Hooks are asked in the order of their keys.
  url: Where calls are posted.
  events: "When it is asked: registration, signin or both."
  timeout: How long Lintel waits for it, from 1 to 10 seconds; 5 by default.
  on_failure: The decision that counts when a call fails; deny by default.
  enabled: Whether it is asked; true by default.
  secret: The secret that signs its calls. Lintel makes one if none is given, and shows it only in that answer.
HookTrial:
  event: The type of the call; by default the hook's first event.
  email: The address of the made-up person.
  tenant: The slug to send as the tenant.
HookTrialResult:
  decision: {enum: [allow, deny], description: "What the hook decided, unless the call failed."}
  message: What the person would be told.
  claims: The claims that tokens would get.
  dropped: The names of the claims that a hook cannot set.
  error: Why the call failed.
  duration_ms: How long it took, in milliseconds.
  body: What was sent.
HookFailure:
  at: When it was called.
  event: {enum: [registration, signin], description: The type of the call.}
  error: Why the call failed.
  on_failure: {enum: [allow, deny], description: The decision that counted instead.}
  duration_ms: How long it took, in milliseconds.
  trace_id: The id of the request, which the call carried too.

AuditEvent:
  source: The service that recorded it.
  occurred_at: When it happened.
  action: What happened, such as user.created.
  outcome: {enum: [success, failure], description: Whether it succeeded.}
  actor: {name: Actor, description: Who did it.}
  impersonator: {name: Actor, description: Who was acting as the actor.}
  user_id: The person whom it is about.
  resource: {name: Actor, description: What it was done to.}
  before: The values before the change.
  after: The values after the change.
  details: Further data about it.
  user_agent: The User-Agent header of the request.
  trace_id: The id of the request.
  masked: Whether personal data is masked in it.
ForeignAuditEvent:
  $like: AuditEvent
  id: The sender's id for it. Sending it again adds nothing.
  tenant: The tenant's slug or id.
  actor: {name: NewActor}
  impersonator: {name: NewActor}
  resource: {name: NewActor}
AuditReceipt:
  $like: AuditEvent
DailyFigures:
  items: {name: DayOfFigures}
DayOfFigures:
  day: The day.
  sign_ins: The number of sign-ins.
  sign_ins_by_method: The number of sign-ins by each method.
  failures: The number of failed sign-ins.
  tokens: The number of tokens issued.
  active_people: The number of people who were active.

Key:
  kid: The key's id. Absent until the key is published.
  algorithm: {name: Algorithm, description: The algorithm that it signs with.}
  state: {enum: [creating, published, signing, retiring, gone], description: Where it is in its life.}
  held_in: local, or the name of a key in Cloud KMS.
  private_key: {enum: [usable, disabled, destruction_scheduled, destroyed], description: The state of its private part.}
  destroy_at: When Cloud KMS will destroy its private part, which can be restored there until then.
  withdrawn: Whether an emergency rotation took it out.
  published_at: When it entered the key set.
  signing_since: When it began to sign.
  rotates_at: When the next key takes over. Only for a signing key.
  published_until: When it leaves the key set.
KeyRotation:
  now: For an emergency. Withdraws the signing key, whose tokens stop working.
  all: With now, withdraws every other key too.
  algorithm: {name: Algorithm, description: Rotates only this one; all by default.}
Rotations:
  items: {name: Rotation}
Rotation:
  $like: Key
  withdrawn: The ids of the keys that were taken out.
  rotated: Whether the next key signs now.
  kid: The id of the key that signs now. Absent while there is none.
  rotates_at: When the rotation will happen, if it has to wait.

# The manifest. Only the names in lower case become definitions in its schema.
hook:
  $like: Hook
manifest:
  $about: For editors. Lintel's own check is stricter; see docs/reference/manifest.md.
  clients: {name: client, description: Apps and service accounts.}
  apis: {name: api, description: MCP servers and other APIs that self-registered clients may use.}
  entities: {name: entity, description: The things that permissions are about.}
  roles: {name: role, description: The roles that are defined here.}
  tenants: {name: tenant, description: Organisations.}
  users: {name: user, description: Accounts.}
  legal_documents: {name: legal_document, description: Terms and notices.}
  attributes: {name: attribute, description: The attributes that accounts can have.}
  providers: {name: provider, description: Other identity providers through which people sign in.}
  hooks: {name: hook, description: Your own services that are asked before a registration or a sign-in.}
client:
  $like: Client
  client_id: The client's id.
  client_secret: The secret, of 32 characters or more; usually ${NAME}.
  status: &kept Its status, which is left as it is if not given.
api: {$like: Api}
entity: {$like: Entity}
custom_field: {$like: CustomField}
role: {$like: NewRole}
legal_document: {$like: LegalDocument}
provider: {$like: Provider, status: *kept}
profile: {$like: Profile, status: *kept}
tenant:
  $like: Tenant
  status: *kept
  entities: {name: entity, description: The tenant's own entities.}
  custom_fields: {name: custom_field, description: The fields that it adds to entities.}
  roles: {name: role, description: The tenant's own roles.}
user:
  $like: NewUser
  status: *kept
  password: The first password. Used only when the account is created.
  memberships: {name: membership, description: The person's memberships.}
membership:
  $like: Member
  status: *kept
  profiles: {name: profile}
attribute:
  key: The name of its claim.
  type: The type of its values; text by default.
  pattern: A regular expression for the whole value.
  editable_by: Who may change it; only administrators by default.
  scope: The scope that releases it.
  sensitive: Whether it is masked where it is shown.
