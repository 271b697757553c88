import { signInAs } from "doorward/testing";
import { expect, test } from "vitest";
import { appsOnOneStore, whoIs } from "../accounts/setup.ts";
import { EMAIL, SECRET } from "../support/app.ts";

const open = appsOnOneStore();
const NEWER = `base64:${Buffer.alloc(32, 251).toString("base64")}`;

test.each([
  [`${NEWER}, ${SECRET}`, 200],
  [[NEWER, SECRET], 200],
  [NEWER, 403],
])(
  "after the secret becomes %j, a session lives on and its old form token gets %i",
  async (secret, status) => {
    const csrf = { formTokens: true };
    const [before, after] = [await open({ csrf }), await open({ csrf, secret })];
    const { headers } = await signInAs(before.auth, EMAIL);
    const _csrf = (await before.client().get("/api/auth/me", headers)).body.csrf_token;
    const client = after.client();
    Object.assign(client.headers, headers);
    expect([await whoIs(client), (await client.post("/private", { _csrf })).status]).toEqual([EMAIL, status]);
  },
);
