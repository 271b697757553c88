import { type BetterAuthOptions, betterAuth } from "better-auth";
import { BASE_URL, greeting, SECRET, type Site } from "./site.ts";

/** Stands for "no password", which signing up does not allow. */
const NO_PASSWORD = "no password";

type Bcrypt = () => Promise<Pick<typeof import("bcrypt"), "hash" | "compare">>;

export function betterAuthSite(
  given: Pick<BetterAuthOptions, "database" | "session" | "secondaryStorage">,
  bcrypt?: Bcrypt,
): Site {
  let token = "";
  const options = {
    ...given,
    secret: SECRET,
    baseURL: BASE_URL,
    advanced: { database: { joins: true, validateSchema: false } },
    telemetry: { enabled: false },
    emailAndPassword: {
      enabled: true,
      password: {
        hash: async (password) =>
          bcrypt && password !== NO_PASSWORD ? (await bcrypt()).hash(password, 12) : "-",
        verify: async ({ password, hash }) => (await bcrypt?.())?.compare(password, hash) ?? false,
      },
      async sendResetPassword(mail) {
        token = mail.token;
      },
    },
  } satisfies BetterAuthOptions;
  const auth = betterAuth(options);
  return {
    async guarded({ headers }) {
      const found = await auth.api.getSession({ headers });
      return found ? greeting(found.user.email) : new Response(null, { status: 401 });
    },
    routes: auth.handler,
    enter: ({ headers }, email) =>
      auth.api.signUpEmail({
        body: { email, name: "Ada Lovelace", password: NO_PASSWORD },
        headers,
        asResponse: true,
      }),
    async migrate() {
      const { getMigrations } = await import("better-auth/db/migration");
      await (await getMigrations(options)).runMigrations();
    },
    mailedToken: () => token,
  };
}
