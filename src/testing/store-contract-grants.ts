import { type Cases, howMany, inParallel, refused, same } from "./store-contract-checks.ts";
import { aSession, aUser, NOW_MS } from "./store-contract-samples.ts";

export const grantCases: Cases = {
  async "grants are added once, sorted and removed"(store) {
    await store.createUser(aUser("ada"));
    same(howMany(await inParallel(6, (n) => store.addGrant("ada", `role:${"baB"[n % 3]}`))), 6);
    same(await store.addGrant("nobody", "role:a"), false);
    await refused(store.addGrant("ada", "role:a role:admin"), "invalid_input");
    same((await store.getUserById("ada"))?.grants, ["role:B", "role:a", "role:b"]);
    same(
      [await store.removeGrant("ada", "role:b"), await store.removeGrant("ada", "role:b")],
      ["removed", "unmatched"],
    );
    same((await store.getUserById("ada"))?.grants, ["role:B", "role:a"]);
  },

  async "a long list of grants comes back whole"(store) {
    const grants = Array.from({ length: 300 }, (_, n) => `permission:${1000 + n}`.padEnd(128, "x"));
    await store.createUser(aUser("ada", { grants }));
    same((await store.getUserById("ada"))?.grants, grants);
  },

  async "the last enabled holder of a grant is kept"(store) {
    const keep = { keepGrant: "role:admin" };
    const admin = aUser("ada", { grants: ["role:admin", "role:editor"] });
    await store.createUsers([
      admin,
      aUser("bob", { grants: ["role:admin"], disabledAtMs: NOW_MS }),
      aUser("cy"),
    ]);
    await store.createSession(aSession(1));
    same(await store.removeGrant("ada", "role:admin", keep), "last_holder");
    same(await store.updateUser("ada", { disabledAtMs: NOW_MS }, keep), "last_holder");
    same(await store.updateUser("ada", { disabledAtMs: NOW_MS }, { ...keep, ifStamp: "old" }), "unmatched");
    same(await store.deleteUser("ada", keep), "last_holder");
    same([await store.getUserById("ada"), await store.getUserSessions("ada")], [admin, [aSession(1)]]);

    same(await store.removeGrant("ada", "role:editor", keep), "removed");
    same(await store.updateUser("ada", { name: "Ada" }, keep), "updated");
    same(await store.deleteUser("cy", keep), "deleted");
    same(await store.updateUser("bob", { disabledAtMs: null }, keep), "updated");
    same(await store.deleteUser("ada", keep), "deleted");
  },

  async "admins who remove each other at once leave one"(store) {
    for (let round = 0; round < 9; round++) {
      const keep = { keepGrant: `role:admin${round}` };
      const removals = [
        (id: string) => store.removeGrant(id, keep.keepGrant, keep),
        (id: string) => store.updateUser(id, { disabledAtMs: NOW_MS }, keep),
        (id: string) => store.deleteUser(id, keep),
      ];
      await store.createUsers(["a", "b"].map((id) => aUser(id + round, { grants: [keep.keepGrant] })));
      const answers = await Promise.all([
        removals[round % 3]?.(`a${round}`),
        removals[Math.floor(round / 3)]?.(`b${round}`),
      ]);
      same(howMany(answers.map((answer) => answer === "last_holder")), 1);
    }
  },
};
