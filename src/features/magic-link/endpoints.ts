import * as v from "valibot";
import { accountOf } from "../../accounts/built-in-users.ts";
import { requireEmail } from "../../accounts/email.ts";
import { restoreOnFailure } from "../../accounts/tokens.ts";
import type { Context } from "../../context.ts";
import { fieldError } from "../../errors.ts";
import { messageAnswer, signedInAnswer } from "../../http/answers.ts";
import { defineEndpoint, type Endpoint } from "../../http/endpoint.ts";
import { reportingRefusal } from "../../http/factors.ts";
import { anyText, optionalText, sessionWishes, signInFields } from "../../http/fields.ts";
import type { SignedInJson } from "../../http/json.ts";
import { safeRedirect } from "../../http/origins.ts";
import { signIn } from "../../http/sign-in.ts";
import type { TokenRecord } from "../../store/records.ts";
import { linkOf, reissuedTo, spendCode, spendLink } from "./links.ts";
import { mailLink, ownerOf } from "./mailbox-owner.ts";

const requestInput = v.object({ email: anyText, redirect: optionalText() });
const verifyInput = v.object({
  token: optionalText(),
  email: optionalText(),
  code: optionalText(64),
  ...signInFields,
});

export interface MagicLinkEndpoints {
  magicLink: Endpoint<typeof requestInput, { message: string }>;
  magicLinkVerify: Endpoint<typeof verifyInput, SignedInJson>;
}

function spend(
  context: Context,
  { token, email, code }: v.InferOutput<typeof verifyInput>,
): Promise<TokenRecord> {
  if (token) return spendLink(context, token);
  if (code) return spendCode(context, requireEmail(email), code);
  throw fieldError("invalid_input", "code", "Give the link's token, or your address and the code.");
}

export function magicLinkEndpoints(signUp: boolean): MagicLinkEndpoints {
  const maySignUp = (context: Context): boolean => signUp && context.config.registration;

  const magicLink = defineEndpoint({
    name: "magicLink",
    method: "POST",
    path: "/magic-link",
    summary: "Mail a link and a code that sign in",
    input: requestInput,
    access: "public",
    status: 202,
    answer: messageAnswer,
    run({ context }, input) {
      const redirect = safeRedirect(input.redirect, context.config);
      mailLink(context, { email: requireEmail(input.email), redirect, maySignUp: maySignUp(context) });
      const message = maySignUp(context)
        ? "A link and a code are on their way."
        : "If that address has an account, a link and a code are on their way.";
      return { message };
    },
  });

  const magicLinkVerify = defineEndpoint({
    name: "magicLinkVerify",
    method: "POST",
    path: "/magic-link/verify",
    summary: "Sign in with a mailed link or code",
    input: verifyInput,
    access: "public",
    limit: "sign-ins",
    answer: signedInAnswer,
    async run(call, input) {
      const { context, visitor } = call;
      const method = "magic_link";
      const attempt = { type: "login.failed", user: null, method } as const;
      const record = await reportingRefusal(call, attempt, () => spend(context, input));
      const user = await reportingRefusal(call, attempt, () =>
        restoreOnFailure(context, record, () => ownerOf(context, linkOf(record), maySignUp(context))),
      );
      return restoreOnFailure(context, reissuedTo(record, user), () =>
        signIn(visitor, accountOf(user), { method, ...sessionWishes(input) }),
      );
    },
  });

  return { magicLink, magicLinkVerify };
}
