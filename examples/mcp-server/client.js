// Does what an assistant does: signs a person in through the browser, and calls a tool.
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { UnauthorizedError } from '@modelcontextprotocol/sdk/client/auth.js';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';

const resource = new URL(process.env.RESOURCE ?? 'http://localhost:3000/mcp');
const redirectUrl = new URL(process.env.CALLBACK ?? 'http://127.0.0.1:3001/callback');
const registration = 'registration.json';
const state = randomUUID();
let tokens, codeVerifier;

const authProvider = {
  redirectUrl,
  // With this address the client needs no registration: Lintel reads its metadata from there.
  clientMetadataUrl: process.env.CLIENT_METADATA_URL,
  clientMetadata: {
    client_name: 'Example assistant',
    redirect_uris: [redirectUrl.href],
    grant_types: ['authorization_code', 'refresh_token'],
    token_endpoint_auth_method: 'none',
  },
  clientInformation: () => (existsSync(registration) ? JSON.parse(readFileSync(registration)) : undefined),
  saveClientInformation: (information) => writeFileSync(registration, JSON.stringify(information)),
  tokens: () => tokens,
  saveTokens: (value) => (tokens = value),
  codeVerifier: () => codeVerifier,
  saveCodeVerifier: (value) => (codeVerifier = value),
  state: () => state,
  redirectToAuthorization: (url) => console.log(`Open ${url}`),
};

const answer = new Promise((resolve) => {
  createServer((request, response) => {
    const query = new URL(request.url, redirectUrl).searchParams;
    if (query.get('state') !== state) return response.writeHead(404).end();
    response.end('You can close this page.', () => resolve(query));
  }).listen(redirectUrl.port, redirectUrl.hostname);
});

const client = new Client({ name: 'example-assistant', version: '1.0.0' });
const transport = new StreamableHTTPClientTransport(resource, { authProvider });
try {
  await client.connect(transport);
} catch (error) {
  if (!(error instanceof UnauthorizedError)) throw error;
  const query = await answer;
  if (query.has('error')) throw new Error(query.get('error_description'));
  await transport.finishAuth(query.get('code'));
  await client.connect(new StreamableHTTPClientTransport(resource, { authProvider }));
}

const result = await client.callTool({ name: 'whoami' });
console.log(`whoami: ${result.content[0].text}`);
process.exit();
