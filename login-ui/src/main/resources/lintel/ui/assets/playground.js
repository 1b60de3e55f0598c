// A public OpenID Connect client, cut down to what shows the flow. It decodes tokens without
// checking their signatures; a real app uses a library that does.

const element = (id) => document.getElementById(id);
const { client, scope, home } = element("playground").dataset;
const recall = (key) => JSON.parse(sessionStorage.getItem(key));
const remember = (key, value) => sessionStorage.setItem(key, JSON.stringify(value));

const base64url = (bytes) =>
  btoa(String.fromCharCode(...new Uint8Array(bytes)))
    .replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
const random = () => base64url(crypto.getRandomValues(new Uint8Array(32)));

function claims(jwt) {
  const binary = atob(jwt.split(".")[1].replaceAll("-", "+").replaceAll("_", "/"));
  return JSON.parse(new TextDecoder().decode(Uint8Array.from(binary, (c) => c.charCodeAt(0))));
}

async function call(url, options) {
  const response = await fetch(url, options);
  const body = await response.json();
  if (!response.ok) throw new Error(`${body.error}: ${body.error_description}`);
  return body;
}

const discover = () => call(`${home}.well-known/openid-configuration`);

async function signIn(extra = {}) {
  const pending = { state: random(), nonce: random(), verifier: random() };
  remember("pending", pending);
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(pending.verifier));
  const query = new URLSearchParams({
    response_type: "code",
    client_id: client,
    redirect_uri: home,
    scope,
    state: pending.state,
    nonce: pending.nonce,
    code_challenge: base64url(digest),
    code_challenge_method: "S256",
    ...extra,
  });
  location.assign(`${(await discover()).authorization_endpoint}?${query}`);
}

async function requestTokens(parameters) {
  const body = new URLSearchParams({ client_id: client, ...parameters });
  return call((await discover()).token_endpoint, { method: "POST", body });
}

async function finishSignIn(answer) {
  const pending = recall("pending");
  sessionStorage.removeItem("pending");
  history.replaceState(null, "", home);
  // An old bookmark or another tab's answer: start again rather than show an error.
  if (answer.get("state") !== pending?.state) return signIn();
  if (answer.get("iss") !== (await discover()).issuer) throw new Error("Another issuer answered.");
  if (answer.has("error")) {
    throw new Error(`${answer.get("error")}: ${answer.get("error_description")}`);
  }
  const tokens = await requestTokens({
    grant_type: "authorization_code",
    code: answer.get("code"),
    redirect_uri: home,
    code_verifier: pending.verifier,
  });
  if (claims(tokens.id_token).nonce !== pending.nonce) throw new Error("The nonce differs.");
  await show(tokens);
}

async function refresh() {
  const { refresh_token } = recall("tokens");
  await show(await requestTokens({ grant_type: "refresh_token", refresh_token }));
}

async function signOut() {
  const query = new URLSearchParams({
    id_token_hint: recall("tokens").id_token,
    post_logout_redirect_uri: home,
  });
  sessionStorage.removeItem("tokens");
  location.assign(`${(await discover()).end_session_endpoint}?${query}`);
}

async function show(tokens) {
  remember("tokens", tokens);
  const headers = { Authorization: `Bearer ${tokens.access_token}` };
  const user = await call((await discover()).userinfo_endpoint, { headers });
  const print = (id, value) => {
    const lines = Object.entries(value).map(([name, v]) => `  "${name}": ${JSON.stringify(v)}`);
    element(id).textContent = `{\n${lines.join(",\n")}\n}`;
  };
  print("id-token", claims(tokens.id_token));
  print("access-token", claims(tokens.access_token));
  print("user-info", user);
  print("response", tokens);
  element("summary").textContent = [
    `Signed in as ${user.name ?? user.email ?? user.preferred_username}`,
    user.tenant && `in ${user.tenant}`,
    user.active_profile && `with the profile ${user.active_profile}`,
    user.act && "(impersonated by staff)",
  ].filter(Boolean).join(" ");
  setSignedIn(true);
}

function setSignedIn(signedIn) {
  element("signed-in").hidden = !signedIn;
  element("signed-out").hidden = signedIn;
}

async function attempt(action) {
  element("problem").hidden = true;
  try {
    await action();
  } catch (error) {
    sessionStorage.removeItem("tokens");
    setSignedIn(false);
    element("problem").textContent = error.message;
    element("problem").hidden = false;
  }
}

element("sign-in").onclick = () => attempt(signIn);
element("switch").onclick = () => attempt(() => signIn({ prompt: "select_account" }));
element("refresh").onclick = () => attempt(refresh);
element("sign-out").onclick = () => attempt(signOut);

const answer = new URLSearchParams(location.search);
if (location.origin !== new URL(home).origin) {
  // Opened as 127.0.0.1, say: the answer would come back to an origin without our storage.
  location.replace(home);
} else if (answer.has("state")) {
  attempt(() => finishSignIn(answer));
} else if (recall("tokens")) {
  attempt(refresh);
}
