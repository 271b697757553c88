import type { Store } from "doorward";
import { expect, test } from "vitest";
import type { Client } from "../../support/client.ts";
import type { App } from "../faults/app.ts";
import { FLOWS, type Flow } from "../faults/flows.ts";
import {
  addUser,
  halfSignedIn,
  isSignedIn,
  mailed,
  passwordWorks,
  times,
  totpUser,
} from "../faults/people.ts";
import { type Racer, raceAt, winnersOf } from "./racing.ts";

/** Each flow with the first store call that could decide its race. */
const STARTS: [keyof typeof FLOWS, keyof Store][] = [
  ["verification", "updateUser"],
  ["change of address", "updateUser"],
  ["reset", "updateUser"],
  ["reset of an unverified account", "claimUser"],
  ["magic link", "consumeToken"],
  ["magic code", "consumeToken"],
  ["sign-up by magic link", "consumeToken"],
  ["TOTP set-up", "consumeToken"],
  ["passkey set-up", "consumeToken"],
  ["passkey challenge", "consumeToken"],
  ["OAuth state", "consumeToken"],
];

export function tokenRaces(apps: () => App[]) {
  /** Fewer than the five guesses that are allowed, so that no limit decides in place of the token. */
  const fourRacers = (make: (app: App, index: number) => Promise<Omit<Racer, "app">> | Omit<Racer, "app">) =>
    Promise.all(
      times(4, async (index) => ({ app: apps()[index % 2]!, ...(await make(apps()[index % 2]!, index)) })),
    );

  async function expectOneSignIn(at: keyof Store, racers: Racer[]) {
    const answers = await raceAt(at, racers);
    expect(winnersOf(answers)).toHaveLength(1);
    const signedIn = await Promise.all(racers.map(({ client }) => isSignedIn(client)));
    expect(signedIn).toEqual(answers.map(({ status }) => status === 200));
  }

  test.each(STARTS)("%s works for one of four racers", async (name, at) => {
    const flow: Flow = FLOWS[name];
    const { client, act, isDone } = await flow.prepare(apps()[0]!, apps()[1]!);
    const racers = await fourRacers((app) => ({ client: app.client(client), act }));
    const answers = await raceAt(at, racers);
    expect(winnersOf(answers)).toHaveLength(1);
    if (isDone) return expect(await isDone()).toBe(true);
    const signedIn = await Promise.all(racers.map((racer) => isSignedIn(racer.client)));
    expect(signedIn).toEqual(answers.map(({ status }) => status < 400));
  });

  test("a magic link and its code have one use between them", async () => {
    const { email } = await addUser(apps()[0]!);
    const { token, code } = await mailed(apps()[0]!, "/magic-link", email);
    const racers = await fourRacers((app, index) => ({
      client: app.client(),
      act: (client: Client) => client.api("/magic-link/verify", index < 2 ? { token } : { email, code }),
    }));
    await expectOneSignIn("consumeToken", racers);
  });

  test.each([true, false])("of four reset links one sets its password (verified: %s)", async (isVerified) => {
    const { email } = await addUser(apps()[0]!, isVerified);
    const tokens: unknown[] = [];
    while (tokens.length < 4) tokens.push((await mailed(apps()[0]!, "/forgot-password", email)).token);
    const password = (index: number) => `The password of racer ${index}!`;
    const racers = await fourRacers((app, index) => ({
      client: app.client(),
      act: (client: Client) =>
        client.api("/reset-password", { token: tokens[index], new_password: password(index) }),
    }));
    const answers = await raceAt(isVerified ? "updateUser" : "claimUser", racers);
    expect(winnersOf(answers)).toHaveLength(1);
    const winner = answers.findIndex(({ status }) => status === 200);
    expect(await passwordWorks(apps()[1]!, email, password(winner))).toBe(true);
  });

  test.each([
    ["TOTP step", "code", "updateCredential"],
    ["recovery code", "recovery_code", "consumeToken"],
  ] as const)("a %s finishes one of four sign-ins", async (_, field, at) => {
    const { email, code, recoveryCodes } = await totpUser(apps()[0]!);
    const act = (client: Client) =>
      client.api("/totp/verify", { [field]: field === "code" ? code : recoveryCodes[0] });
    await expectOneSignIn(
      at,
      await fourRacers(async (app) => ({ client: await halfSignedIn(app, email), act })),
    );
  });

  test("a pending sign-in gives one session, even for four good codes", async () => {
    const { email, recoveryCodes } = await totpUser(apps()[0]!);
    const pending = await halfSignedIn(apps()[0]!, email);
    const racers = await fourRacers((app, index) => ({
      client: app.client(pending),
      act: (client: Client) => client.api("/totp/verify", { recovery_code: recoveryCodes[index] }),
    }));
    await expectOneSignIn("clearAttempts", racers);
  });
}
