import { Authenticator, totpCode } from "../../support/authenticator.ts";
import type { Answer, Client } from "../../support/client.ts";
import type { App } from "./app.ts";
import {
  addUser,
  expectStatus,
  halfSignedIn,
  isSignedIn,
  lastMail,
  login,
  mailed,
  NEW_PASSWORD,
  newEmail,
  PASSWORD,
  passwordWorks,
  providerFor,
  register,
  signedInUser,
  totpUser,
} from "./people.ts";

/** All that leads up to one request. */
export interface Scene {
  client: Client;
  act(client: Client): Promise<Answer>;
  /** Whether the request has had its effect. Default: whether the client is signed in. */
  isDone?(): Promise<boolean>;
}

export interface Flow {
  prepare(app: App, ...others: App[]): Promise<Scene>;
  /** What the request spends works once. */
  once?: true;
  /** The client is signed in before, and should be afterwards. */
  staysSignedIn?: true;
  /** What is left of a failed request's link or code: by default, it still works. */
  spent?: "by an outage" | "by any failure";
}

const post = (route: string, body?: object) => (client: Client) => client.api(route, body);
const hasTotp = async (app: App, id: string) => (await app.store("findCredential", "totp", id)) !== null;

async function reset(app: App, isVerified: boolean): Promise<Scene> {
  const { email, client: earlier } = await signedInUser(app, isVerified);
  const { token } = await mailed(app, "/forgot-password", email);
  return {
    client: app.client(),
    act: post("/reset-password", { token, new_password: NEW_PASSWORD }),
    async isDone() {
      const isChanged = await passwordWorks(app, email, NEW_PASSWORD);
      if (isChanged === (await isSignedIn(earlier))) throw new Error("The reset was carried out by half.");
      return isChanged;
    },
  };
}

async function magic(app: App, email: string, by: "link" | "code"): Promise<Scene> {
  const { token, code } = await mailed(app, "/magic-link", email);
  return {
    client: app.client(),
    act: post("/magic-link/verify", by === "link" ? { token } : { email, code }),
  };
}

async function secondStep(app: App, by: "code" | "recovery_code"): Promise<Scene> {
  const { email, code, recoveryCodes } = await totpUser(app);
  const act = post("/totp/verify", { [by]: by === "code" ? code : recoveryCodes[0] });
  return { client: await halfSignedIn(app, email), act };
}

export const FLOWS = {
  registration: {
    once: true,
    async prepare(app) {
      const email = newEmail();
      const isDone = () => passwordWorks(app, email);
      return { client: app.client(), act: (client) => register(client, email), isDone };
    },
  },
  "password sign-in": {
    async prepare(app) {
      const { email } = await addUser(app);
      return { client: app.client(), act: (client) => login(client, email) };
    },
  },
  verification: {
    once: true,
    async prepare(app) {
      const { id, email } = await addUser(app, false);
      const act = post("/verify-email", { token: (await lastMail(app, email)).token });
      const isDone = async () => (await app.store("getUserById", id))!.emailVerifiedAtMs !== null;
      return { client: app.client(), act, isDone };
    },
  },
  "change of address": {
    once: true,
    staysSignedIn: true,
    async prepare(app) {
      const { id, client } = await signedInUser(app);
      const email = newEmail();
      await expectStatus(client.api("/change-email", { new_email: email }), 202);
      const act = post("/verify-email", { token: (await lastMail(app, email)).token });
      return { client, act, isDone: async () => (await app.store("getUserById", id))!.email === email };
    },
  },
  reset: { once: true, prepare: (app) => reset(app, true) },
  "reset of an unverified account": { once: true, prepare: (app) => reset(app, false) },
  "change of password": {
    staysSignedIn: true,
    async prepare(app) {
      const { email, client } = await signedInUser(app);
      const act = post("/change-password", { current_password: PASSWORD, new_password: NEW_PASSWORD });
      return { client, act, isDone: () => passwordWorks(app, email, NEW_PASSWORD) };
    },
  },
  reauthentication: {
    staysSignedIn: true,
    async prepare(app) {
      const { client } = await signedInUser(app);
      const before = app.client(client);
      const isDone = async () => !(await isSignedIn(before));
      return { client, act: post("/reauthenticate", { password: PASSWORD }), isDone };
    },
  },
  "logout everywhere": {
    async prepare(app) {
      const { email, client } = await signedInUser(app);
      const other = app.client();
      await expectStatus(login(other, email));
      return {
        client,
        act: post("/logout", { everywhere: true }),
        isDone: async () => !(await isSignedIn(other)),
      };
    },
  },
  "deleting the account": {
    async prepare(app) {
      const { id, client } = await signedInUser(app);
      return { client, act: post("DELETE /me"), isDone: async () => !(await app.store("getUserById", id)) };
    },
  },
  "magic link": {
    once: true,
    spent: "by an outage",
    prepare: async (app) => magic(app, (await addUser(app)).email, "link"),
  },
  "magic code": {
    once: true,
    spent: "by an outage",
    prepare: async (app) => magic(app, (await addUser(app)).email, "code"),
  },
  "sign-up by magic link": {
    once: true,
    spent: "by an outage",
    prepare: (app) => magic(app, newEmail(), "link"),
  },
  "magic link to an unverified account": {
    once: true,
    spent: "by an outage",
    prepare: async (app) => magic(app, (await addUser(app, false)).email, "link"),
  },
  "TOTP set-up": {
    once: true,
    staysSignedIn: true,
    spent: "by an outage",
    async prepare(app) {
      const { id, client } = await signedInUser(app);
      const { secret } = (await client.api("/totp/enroll")).body;
      const act = post("/totp/confirm", { code: totpCode(secret, Date.now() + 30_000) });
      return { client, act, isDone: () => hasTotp(app, id) };
    },
  },
  "turning TOTP off": {
    staysSignedIn: true,
    spent: "by any failure",
    async prepare(app) {
      const { id, client, code } = await totpUser(app);
      return { client, act: post("/totp/disable", { code }), isDone: async () => !(await hasTotp(app, id)) };
    },
  },
  "TOTP step": { spent: "by any failure", prepare: (app) => secondStep(app, "code") },
  "recovery code": { spent: "by any failure", prepare: (app) => secondStep(app, "recovery_code") },
  "passkey set-up": {
    once: true,
    staysSignedIn: true,
    spent: "by any failure",
    async prepare(app) {
      const { id, client } = await signedInUser(app);
      const options = await expectStatus(client.api("/passkeys/register/options"));
      const act = post("/passkeys/register", new Authenticator().create(options.body));
      return { client, act, isDone: async () => (await app.store("listCredentials", id)).length === 1 };
    },
  },
  "passkey challenge": {
    once: true,
    spent: "by any failure",
    async prepare(app) {
      // A passkey that does not count leaves the challenge as the only thing to stop a replay.
      const passkey = new Authenticator({ counterStep: 0 });
      await expectStatus(passkey.register((await signedInUser(app)).client), 201);
      const client = app.client();
      const options = await expectStatus(client.api("/passkeys/login/options"));
      return { client, act: post("/passkeys/login", passkey.get(options.body)) };
    },
  },
  "OAuth state": {
    once: true,
    spent: "by any failure",
    async prepare(app, ...others) {
      const client = app.client();
      // Each try brings a new code, so that the provider's own check cannot stand in for ours.
      const agree = await (await providerFor(app, ...others)).visit(client, newEmail());
      return { client, act: (visitor) => visitor.get(agree()) };
    },
  },
} satisfies Record<string, Flow>;
