import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const FIXTURES = fileURLToPath(new URL("../fixtures", import.meta.url));

/** What one release wrote. Every later version must still read it, so a released folder is never edited. */
export function releaseNamed(name: string) {
  const path = (file = "") => join(FIXTURES, name, file);
  const text = (file: string) => readFileSync(path(file), "utf8");
  return { name, path, text, json: (file: string) => JSON.parse(text(file)) };
}

export type Release = ReturnType<typeof releaseNamed>;

export const releases = readdirSync(FIXTURES)
  .filter((name) => /^release-\d+$/.test(name))
  .map(releaseNamed);
