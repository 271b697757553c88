import { type AuthOptions, createAuth } from "doorward";
import { BASE_URL, greeting, type Handler, SECRET, type Site } from "./site.ts";

export function doorwardSite(options: Pick<AuthOptions, "store" | "runtime" | "session">): Site {
  let mail = "";
  const auth = createAuth({
    ...options,
    secret: SECRET,
    baseUrl: BASE_URL,
    mail: { mailer: { send: ({ text }) => (mail = text) } },
  });
  return {
    guarded: auth.wrap(auth.require((request) => greeting(request.auth.user.email))) as Handler,
    routes: auth.handler as Handler,
    enter: (request, email) =>
      auth.optional(async (visit) => {
        await visit.auth.login(await auth.createUser({ email, name: "Ada Lovelace", emailVerified: true }));
        return new Response();
      })(request),
    migrate: auth.migrate,
    mailedToken: () => /token=([\w-]+)/.exec(mail)?.[1] ?? "",
  };
}
