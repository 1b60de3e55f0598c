// An app that knows nothing of OpenID Connect. It trusts the proxy's headers, so nothing
// but the proxy may be able to reach it.
const { createServer } = require("node:http");

createServer(({ headers }, response) => {
  response.setHeader("Content-Type", "text/plain; charset=utf-8");
  response.end(`Signed in as ${headers["x-forwarded-email"]}.\nRoles: ${headers["x-forwarded-groups"] ?? "none"}\n`);
}).listen(process.env.PORT ?? 3001, "127.0.0.1");
