// A small app with every feature on, for timing the compiler.
import { createAuth } from "doorward";
import { admin } from "doorward/admin";
import { audit } from "doorward/audit";
import { createClient } from "doorward/client";
import { magicLink } from "doorward/magic-link";
import { terminalMailer } from "doorward/mail";
import { node } from "doorward/node";
import { github, oauth } from "doorward/oauth";
import { pages } from "doorward/pages";
import { passkeys } from "doorward/passkeys";
import { postgres } from "doorward/postgres";
import { roles } from "doorward/roles";
import { totp } from "doorward/totp";

export const auth = createAuth({
  store: postgres("postgres://localhost/app"),
  secret: process.env.CRYPTO_KEY,
  baseUrl: "http://localhost:4000",
  runtime: node(),
  mail: { mailer: terminalMailer() },
  features: [
    pages(),
    totp(),
    magicLink(),
    passkeys(),
    oauth({ providers: [github({ clientId: "id", clientSecret: "secret" })] }),
    roles(),
    audit(),
    admin(),
  ],
});

export const hello = auth.wrap(auth.require((request) => new Response(request.auth.user.email)));
export const signedIn = createClient().login({ email: "ada@example.com", password: "secret" });
