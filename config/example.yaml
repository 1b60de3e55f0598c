# yaml-language-server: $schema=manifest.schema.json
#
# A starting point for "lintel serve --manifest". Secrets come from the environment.

clients:
  - client_id: shop
    client_name: Shop
    client_secret: ${SHOP_SECRET}
    grant_types: [authorization_code, refresh_token]
    redirect_uris: [https://shop.example/callback]
    post_logout_redirect_uris: [https://shop.example/]
    scope: openid profile email offline_access
    audience: [https://api.shop.example]

  - client_id: app
    token_endpoint_auth_method: none
    grant_types: [authorization_code, refresh_token]
    redirect_uris: ["com.shop.app:/callback"]
    scope: openid profile

  - client_id: ops
    client_secret: ${OPS_SECRET}
    grant_types: [client_credentials]
    scope: lintel:admin
    platform_role: admin

roles:
  - {key: teacher, name: Teacher, permissions: [students.create, "students.grades:write"]}

tenants:
  - {slug: north, name: North School}

users:
  - email: kim@example.com
    email_verified: true
    given_name: Kim
    family_name: Berg
    password: ${KIM_PASSWORD}
    memberships:
      - tenant: north
        roles: [owner, teacher]
