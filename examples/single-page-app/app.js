import { users } from "./lintel.js";

const element = (id) => document.getElementById(id);

function show(user) {
  element("sign-in").hidden = Boolean(user);
  element("signed-in").hidden = !user;
  element("person").textContent = user ? `Signed in as ${user.profile.name} (${user.profile.email}).` : "";
}

function showFault(error) {
  element("fault").textContent = error.message;
}

element("sign-in").onclick = () => users.signinRedirect().catch(showFault);
element("sign-out").onclick = () => users.signoutRedirect().catch(showFault);
// The library also does this by itself, a minute before the access token expires.
element("refresh").onclick = () => users.signinSilent().catch(showFault);
users.events.addUserLoaded(show);

// Lintel sends the browser back to this page, with its answer in the query.
if (new URLSearchParams(location.search).has("state")) {
  await users.signinCallback().catch(showFault);
  history.replaceState(null, "", "/");
}
show(await users.getUser());
