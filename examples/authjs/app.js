import { randomBytes } from "node:crypto";
import { ExpressAuth, getSession } from "@auth/express";
import escape from "escape-html";
import express from "express";
import { lintel } from "./lintel.js";

const auth = {
  providers: [lintel],
  // It seals the session cookie. Without AUTH_SECRET, a restart signs everyone out.
  secret: process.env.AUTH_SECRET ?? randomBytes(32).toString("hex"),
  trustHost: true,
};

const app = express();
app.use("/auth", ExpressAuth(auth));
app.get("/", async (request, response) => {
  const person = (await getSession(request, auth))?.user;
  const body = person
    ? `<p id="person">Signed in as ${escape(person.name)} (${escape(person.email)}).</p>
       <a id="sign-out" href="/auth/signout">Sign out</a>`
    : `<a id="sign-in" href="/auth/signin">Sign in</a>`;
  response.send(`<!doctype html><title>Auth.js example</title>${body}`);
});

const port = process.env.PORT ?? 3000;
app.listen(port, "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Open http://localhost:${port}`);
});
