# yaml-language-server: $schema=manifest.schema.json
#
# What "./lintel dev" starts with. Everyone can read these passwords and secrets: never serve it.

clients:
  # A web app with a server of its own.
  - client_id: shop
    client_name: School Shop
    client_secret: demo-shop-secret-not-for-production
    grant_types: [authorization_code, refresh_token]
    redirect_uris: ["http://localhost:3000/callback"]
    post_logout_redirect_uris: ["http://localhost:3000/"]
    scope: openid profile email offline_access permissions
    audience: [api]

  # A mobile or desktop app. A desktop app may listen on any port of 127.0.0.1.
  - client_id: app
    client_name: School App
    application_type: native
    token_endpoint_auth_method: none
    grant_types: [authorization_code, refresh_token]
    redirect_uris: ["com.example.school:/callback", "http://127.0.0.1/callback"]
    scope: openid profile email offline_access
    audience: [api]

  # Someone else's single-page app, which people must allow first.
  - client_id: planner
    client_name: Lesson Planner
    token_endpoint_auth_method: none
    grant_types: [authorization_code, refresh_token]
    redirect_uris: ["http://localhost:5173/"]
    scope: openid profile email offline_access
    require_consent: true

  # A service that acts for itself.
  - client_id: reports
    client_secret: demo-reports-secret-not-for-production
    grant_types: [client_credentials]
    scope: students:read
    audience: [api]

  # An API. It gets no tokens, and may introspect those that are meant for it.
  - client_id: api
    client_secret: demo-api-secret-not-for-production
    grant_types: []

  # An administrator's script, for Lintel's own API.
  - client_id: ops
    client_secret: demo-ops-secret-not-for-production
    grant_types: [client_credentials]
    scope: lintel:admin
    platform_role: admin

roles:
  - {key: teacher, name: Teacher, permissions: [students.create, "students.grades:write"]}
  - {key: guardian, name: Guardian, permissions: ["students.grades:read"]}

tenants:
  - {slug: north, name: North School}
  - {slug: harbour, name: Harbour Academy}
  - {slug: linden, name: Linden Music School}

users:
  # Chooses a tenant, and at North School a profile.
  - email: kim@example.com
    email_verified: true
    username: kim
    given_name: Kim
    family_name: Berg
    password: lintel-demo-kim
    memberships:
      - tenant: north
        roles: [member]
        profiles:
          - {key: staff, name: Staff, roles: [teacher]}
          - {key: parent, name: Parent, roles: [guardian]}
      - tenant: harbour
        roles: [admin]
      - tenant: linden
        roles: [viewer, guardian]

  # Has nothing to choose, and so sees no picker.
  - email: sam@example.com
    email_verified: true
    given_name: Sam
    family_name: Okafor
    password: lintel-demo-sam
    memberships:
      - tenant: north
        roles: [owner]

  # Administers the whole installation, at /admin.
  - email: admin@example.com
    email_verified: true
    given_name: Alex
    family_name: Marsh
    password: lintel-demo-admin
    platform_role: admin
