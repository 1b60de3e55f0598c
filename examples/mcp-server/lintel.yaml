apis:
  - key: notes
    name: Notes
    audience: http://localhost:3000/mcp
    scopes:
      - {name: "mcp:tools", description: Use the tools of Notes as you}

# Someone to sign in as. Leave this out of a real installation.
users:
  - {email: kim@example.com, password: correct horse of kim}
