// Runs the WebAuthn ceremony for each form[data-passkey], and posts its result in "credential".

const decode = (text) =>
  Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
const encode = (buffer) =>
  btoa(String.fromCharCode(...new Uint8Array(buffer)))
    .replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

function ask({ passkey, challenge, rp, ids, handle, account, product }, options) {
  const known = (ids ?? "").split(" ").filter(Boolean)
    .map((id) => ({ type: "public-key", id: decode(id) }));
  if (passkey === "get") {
    const publicKey = {
      challenge: decode(challenge), rpId: rp, userVerification: "required", allowCredentials: known,
    };
    return navigator.credentials.get({ publicKey, ...options });
  }
  return navigator.credentials.create({
    publicKey: {
      challenge: decode(challenge),
      rp: { id: rp, name: product },
      user: { id: decode(handle), name: account, displayName: account },
      // ES256, EdDSA and RS256.
      pubKeyCredParams: [-7, -8, -257].map((alg) => ({ type: "public-key", alg })),
      authenticatorSelection: { residentKey: "required", userVerification: "required" },
      excludeCredentials: known,
    },
  });
}

function post(form, { id, type, response }) {
  const parts = ["clientDataJSON", "attestationObject", "authenticatorData", "signature", "userHandle"]
    .filter((name) => response[name])
    .map((name) => [name, encode(response[name])]);
  form.elements.credential.value = JSON.stringify({
    id, rawId: id, type, response: Object.fromEntries(parts), clientExtensionResults: {},
  });
  HTMLFormElement.prototype.submit.call(form);
}

async function offerInAutofill(form, signal) {
  const wanted = document.querySelector('[autocomplete~="webauthn"]');
  if (wanted && (await PublicKeyCredential.isConditionalMediationAvailable?.())) {
    post(form, await ask(form.dataset, { mediation: "conditional", signal }));
  }
}

for (const form of window.PublicKeyCredential ? document.querySelectorAll("form[data-passkey]") : []) {
  const autofill = new AbortController();
  let busy = false;
  form.hidden = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    // A second click would sign the same challenge again, which is then refused.
    if (busy) return;
    busy = true;
    // A browser runs one ceremony at a time.
    autofill.abort();
    try {
      post(form, await ask(form.dataset));
    } catch {
      busy = false;
      form.querySelector(".fault").hidden = false;
    }
  });
  // It fails when it is called off, and no one has asked for it, so there is nothing to say.
  offerInAutofill(form, autofill.signal).catch(() => {});
}
