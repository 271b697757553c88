import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { publicApi } from "./api.ts";
import { releases } from "./releases.ts";

const near = (path: string) => fileURLToPath(new URL(path, import.meta.url));

test.each(releases)(
  "nothing in the public API of $name is gone or changed",
  async (release) => {
    const released = release.text("api.txt").trimEnd().split("\n");
    expect(released).toContain('type doorward AuthEventType: "login.succeeded"');
    const current = new Set(await publicApi(released));
    expect(released.filter((line) => !current.has(line))).toEqual([]);
  },
  180_000,
);

test("programs written against each release's types still compile", () => {
  const command = [near("../../node_modules/typescript/bin/tsc"), "-p", near("programs/tsconfig.json")];
  const { stdout, status } = spawnSync(process.execPath, command, { encoding: "utf8" });
  expect([stdout, status]).toEqual(["", 0]);
}, 180_000);
