import assert from "node:assert/strict";
import { signInAs } from "doorward/testing";
import { DAY, HOUR, MINUTE } from "./model.ts";
import { among, expectAnswer, type Step, type World } from "./world.ts";

export const ADMIN = "root@example.com";
/** Each limit of the rules, and a second short of it. */
const JUMPS = [MINUTE, 5 * MINUTE, 10 * MINUTE, 10 * MINUTE, 15 * MINUTE, HOUR, 13 * HOUR, DAY, 30 * DAY];

async function asAdmin({ app }: World, route: string) {
  const client = app.client();
  Object.assign(client.headers, (await signInAs(app.auth, ADMIN)).headers);
  expectAnswer(await client.api(route), 200);
}

export const sessionSteps = {
  wait: ({ app }, { pick, flag }) => app.clock.advance(among(JUMPS, pick)! - (flag ? 1000 : 0)),

  /** Regular use, which alone can carry a session to its greatest age. */
  async keepVisiting(world, { flag }) {
    for (let visit = 0; visit < 4; visit++) {
      world.app.clock.advance(flag ? 22.5 * DAY : 23 * HOUR);
      await world.checkEveryone();
    }
  },

  async signOut(world, choice) {
    const browser = world.browsers[choice.browser]!;
    const session = world.liveSession(browser);
    const answer = await world.send(browser, "/logout", { everywhere: choice.flag });
    if (choice.flag && !session) return expectAnswer(answer, 401);
    expectAnswer(answer, 200);
    if (choice.flag) world.model.endAll(session!.account, "signing out everywhere");
    world.model.end(session, "signing out");
    browser.pending = undefined;
  },

  async revoke(world, choice) {
    const { model } = world;
    const here = world.signedIn(choice);
    if (!here) return;
    const live = model.sessions.filter((session) => !model.endOf(session));
    const listed: { id: string }[] = (await world.send(here.browser, "GET /sessions")).body.sessions;
    const own = live.filter(({ account }) => account === here.account);
    assert.deepEqual(new Set(listed.map(({ id }) => id)), new Set(own.map(({ id }) => id)));
    const target = among(live, choice.pick)!;
    const answer = await world.send(here.browser, `DELETE /sessions/${target.id}`);
    expectAnswer(answer, own.includes(target) ? 200 : "session_not_found");
    if (own.includes(target)) model.end(target, "revocation");
    else world.reach("refused another's session");
  },

  async changePassword(world, choice) {
    const { model } = world;
    const here = world.signedIn(choice);
    if (!here) return;
    const { browser, session, account } = here;
    const password = world.newPassword();
    const input = { current_password: account.password, new_password: password };
    const answer = await world.send(browser, "/change-password", input);
    if (model.owesFactor(session)) return expectAnswer(answer, "second_factor_required");
    if (!account.password && !model.isFresh(session))
      return expectAnswer(answer, "reauthentication_required");
    model.setPassword(account, password);
    model.endAll(account, "a new password");
    world.begin(browser, answer, { account, remember: session.remember, hasFactor: session.hasFactor });
    world.trust(browser, account);
    if (account.verified || model.now() < (account.sparesLinksUntil ?? 0)) return;
    account.sparesLinksUntil = model.now() + DAY;
    model.spendLinks((link) => link.account === account && link.kind === "resetPassword");
  },

  async deleteSelf(world, choice) {
    const here = world.signedIn(choice);
    if (!here) return;
    const refusal = world.model.refusalOf(here.session);
    expectAnswer(await world.send(here.browser, "DELETE /me"), refusal ?? 200);
    if (!refusal) world.model.remove(here.account);
    else world.reach("refused as not fresh");
  },

  /** Enables whoever is disabled, or else disables or deletes somebody. */
  async administer(world, { pick, browser }) {
    const disabled = world.model.accounts.find((each) => each.disabled && !each.deleted);
    const account = disabled ?? world.account(pick);
    if (!account) return;
    const path = `/admin/users/${account.id}`;
    if (!disabled && browser === 3) {
      await asAdmin(world, `DELETE ${path}`);
      return world.model.remove(account);
    }
    await asAdmin(world, `${path}/${disabled ? "enable" : "disable"}`);
    account.disabled = !disabled;
    if (!disabled) world.model.endAll(account, "disabling");
  },

  async replay(world, { pick }) {
    const [session, copy] = among([...world.copies], pick) ?? [];
    if (!copy) return;
    await world.check(copy.copy(), session, true);
    // The session may have been renewed behind its browser's back.
    world.hasStaleCopies = true;
  },
} satisfies Record<string, Step>;
