// The nearest to doorward.ts that the better-auth package offers. Its passkeys are another package.
import { betterAuth } from "better-auth";
import { createAuthClient } from "better-auth/client";
import { adminClient, magicLinkClient, twoFactorClient } from "better-auth/client/plugins";
import { admin, magicLink, twoFactor } from "better-auth/plugins";
import { Pool } from "pg";

export const auth = betterAuth({
  database: new Pool(),
  emailAndPassword: { enabled: true },
  socialProviders: { github: { clientId: "id", clientSecret: "secret" } },
  plugins: [twoFactor(), magicLink({ sendMagicLink: console.log }), admin()],
});

export async function hello({ headers }: Request): Promise<Response> {
  return new Response((await auth.api.getSession({ headers }))?.user.email);
}
export const signedIn = createAuthClient({
  plugins: [twoFactorClient(), magicLinkClient(), adminClient()],
}).signIn.email({ email: "ada@example.com", password: "secret" });
