import { hashSync } from "bcryptjs";
import { expect, test } from "vitest";
import type { Answer, Client } from "../../support/client.ts";
import type { App } from "../faults/app.ts";
import {
  addUser,
  halfSignedIn,
  isSignedIn,
  login,
  NEW_PASSWORD,
  newEmail,
  PASSWORD,
  passwordWorks,
  register,
  signedInUser,
  statusesOf,
  times,
  totpUser,
} from "../faults/people.ts";
import { inEveryOrder, raceAt, winnersOf } from "./racing.ts";

type Act = (client: Client) => Promise<Answer>;

export function accountRaces(apps: () => App[]) {
  const crowd = (count: number, act: Act, from?: Client) =>
    times(count, (index) => ({ app: apps()[index % 2]!, client: apps()[index % 2]!.client(from), act }));

  async function passwordsChecked() {
    const states = await Promise.all(apps().map((app) => app.ask("state")));
    return states.reduce((sum, { checks }) => sum + checks, 0);
  }

  test("twenty registrations of one address make one user", async () => {
    const email = newEmail();
    const answers = await raceAt(
      "createUser",
      crowd(20, (client) => register(client, email)),
    );
    expect(statusesOf(answers)).toEqual([201, ...times(19, () => 409)]);
    const users = await apps()[1]!.store("listUsers", { emailPrefix: email, limit: 20 });
    expect(users.map(({ id }) => id)).toEqual([winnersOf(answers)[0]!.body.user.id]);
  });

  test.each(["/login", "/reauthenticate"])("fifty guesses at %s check five passwords", async (route) => {
    const { email, client } = await signedInUser(apps()[0]!);
    const guess: Act = (each) => each.api(route, { email, password: "a wrong one" });
    const before = await passwordsChecked();
    const answers = await raceAt("reserveAttempt", crowd(50, guess, route === "/login" ? undefined : client));
    expect((await passwordsChecked()) - before).toBe(5);
    expect(statusesOf(answers)).toEqual([...times(5, () => 401), ...times(45, () => 403)]);
    expect(await isSignedIn(client)).toBe(true);
  });

  test.each(["/totp/verify", "/magic-link/verify"])(
    "twenty guesses at %s check five codes",
    async (route) => {
      const { email } = await totpUser(apps()[0]!);
      const guess: Act = (client) => client.api(route, { email, code: "1234567" });
      const answers = await raceAt("reserveAttempt", crowd(20, guess, await halfSignedIn(apps()[0]!, email)));
      expect(statusesOf(answers)).toEqual([...times(5, () => 400), ...times(15, () => 403)]);
    },
  );

  test("replacing an outdated hash never undoes a change of password", async () => {
    const [one, two] = apps() as [App, App];
    const passwordHash = hashSync(PASSWORD, 4);
    const control = await addUser(one);
    await one.store("updateUser", control.id, { passwordHash });
    await passwordWorks(one, control.email);
    expect((await one.store("getUserById", control.id))!.passwordHash).not.toBe(passwordHash);

    await inEveryOrder(async () => {
      const { id, email, client } = await signedInUser(two);
      await one.store("updateUser", id, { passwordHash });
      const late = one.client();
      const change = { current_password: PASSWORD, new_password: NEW_PASSWORD };
      return {
        racers: [
          { app: one, client: late, act: () => login(late, email) },
          { app: two, client, act: () => client.api("/change-password", change) },
        ],
        async check(_signIn, answer) {
          expect(answer.status).toBe(200);
          expect(await passwordWorks(one, email, NEW_PASSWORD)).toBe(true);
          expect([await isSignedIn(late), await isSignedIn(client)]).toEqual([false, true]);
        },
      };
    });
  });

  test.each([
    ["demote", "DELETE /admin/users/:id/roles/admin", "removeGrant"],
    ["disable", "POST /admin/users/:id/disable", "updateUser"],
    ["delete", "DELETE /admin/users/:id", "deleteUser"],
  ] as const)("when the last two admins %s each other, one is left", async (_, route, at) => {
    for (let round = 0; round < 3; round++) {
      const admins = await Promise.all(apps().map(async (app) => ({ app, ...(await signedInUser(app)) })));
      for (const { app, id } of admins) await app.store("addGrant", id, "role:admin");
      const racers = admins.map(({ app, client }, index) => ({
        app,
        client,
        act: () => client.api(route.replace(":id", admins[1 - index]!.id)),
      }));
      const answers = await raceAt(at, racers);
      const visits = await Promise.all(admins.map(({ client }) => client.api("GET /admin/users")));
      for (const { app, id } of admins) await app.store("removeGrant", id, "role:admin");
      expect(statusesOf(answers)).toEqual([200, 403]);
      expect(visits.map(({ status }) => status === 200)).toEqual(answers.map(({ status }) => status === 200));
    }
  });
}
