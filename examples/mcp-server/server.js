import { InvalidTokenError } from '@modelcontextprotocol/sdk/server/auth/errors.js';
import { requireBearerAuth } from '@modelcontextprotocol/sdk/server/auth/middleware/bearerAuth.js';
import { getOAuthProtectedResourceMetadataUrl, mcpAuthMetadataRouter } from '@modelcontextprotocol/sdk/server/auth/router.js';
import { createMcpExpressApp } from '@modelcontextprotocol/sdk/server/express.js';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { createRemoteJWKSet, errors, jwtVerify } from 'jose';

const issuer = process.env.ISSUER ?? 'http://localhost:8080';
// This server's address, which is also the audience of its entry in Lintel.
const resource = new URL(process.env.RESOURCE ?? 'http://localhost:3000/mcp');
const scopes = ['mcp:tools'];

const metadata = await (await fetch(`${issuer}/.well-known/openid-configuration`)).json();
const keys = createRemoteJWKSet(new URL(metadata.jwks_uri));

async function verifyAccessToken(token) {
  try {
    // The audience keeps out the tokens of other servers, and the type keeps out ID tokens.
    const { payload } = await jwtVerify(token, keys, { issuer, audience: resource.href, typ: 'at+jwt' });
    // This server checks no DPoP proofs, so it must not take a token that is bound to a key.
    if (payload.cnf) throw new InvalidTokenError('The token is bound to a key');
    return { token, clientId: payload.client_id, scopes: payload.scope?.split(' ') ?? [], expiresAt: payload.exp, extra: payload };
  } catch (error) {
    throw error instanceof errors.JOSEError ? new InvalidTokenError(error.code) : error;
  }
}

const app = createMcpExpressApp();

// Tells clients where to get a token, and for which scopes (RFC 9728).
app.use(mcpAuthMetadataRouter({ oauthMetadata: metadata, resourceServerUrl: resource, scopesSupported: scopes }));

app.use(resource.pathname, requireBearerAuth({
  verifier: { verifyAccessToken },
  requiredScopes: scopes,
  resourceMetadataUrl: getOAuthProtectedResourceMetadataUrl(resource),
}));

app.post(resource.pathname, async (request, response) => {
  const server = new McpServer({ name: 'notes', version: '1.0.0' });
  server.registerTool('whoami', { description: 'Says who is calling' }, ({ authInfo }) => {
    const { sub, tenant, client_id, aud, scope } = authInfo.extra;
    return { content: [{ type: 'text', text: JSON.stringify({ sub, tenant, client_id, aud, scope }) }] };
  });
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
  response.on('close', () => server.close());
  await server.connect(transport);
  await transport.handleRequest(request, response, request.body);
});

// It keeps no sessions, so there is no stream to open and none to end.
app.all(resource.pathname, (request, response) => response.set('Allow', 'POST').sendStatus(405));

app.listen(resource.port, '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Listening at ${resource}`);
});
