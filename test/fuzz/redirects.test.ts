import assert from "node:assert/strict";
import fc from "fast-check";
import { safeRedirect, withRedirect } from "../../src/http/origins.ts";
import { redirectResponse } from "../../src/http/responses.ts";
import { holds } from "./check.ts";
import { anyText, LETTERS, textOf } from "./text.ts";

const ORIGINS = { baseUrl: "https://app.example", trustedOrigins: ["https://shop.example"] };
const STARTS = [
  "/",
  "/",
  "//",
  "/\\",
  "https://",
  "HTTPS:",
  "http://",
  " /",
  "javascript:",
  "https://app.example",
  "https://shop.example",
  "",
];
const PARTS = [
  ..."//\\\\..@:?#\t\n\r\0 。／é\ud800",
  "..",
  "%2e",
  "%2f",
  "%5c",
  ":443",
  ":8443",
  "app.example",
  "other.example",
];

holds(
  "a browser that follows an accepted redirect target stays on a trusted origin",
  { cases: 150_000, reaches: ["refused", "https://app.example", "https://shop.example"] },
  fc.tuple(fc.constantFrom(...STARTS), textOf(PARTS, 7)).map((parts) => parts.join("")),
  (target, reach) => {
    const accepted = safeRedirect(target, ORIGINS);
    if (accepted === null) return reach("refused");
    const location = redirectResponse(accepted).headers.get("location")!;
    const { origin, username, password } = new URL(location, "https://app.example/auth/login");
    assert.match(origin + username + password, /^https:\/\/(app|shop)\.example$/);
    // Some clients read these more loosely than the standard does.
    assert.doesNotMatch(location, /^\/[/\\]|[^!-~]/);
    assert.equal(safeRedirect(accepted, ORIGINS), accepted);
    reach(origin);
  },
);

holds(
  "a path keeps its query on the way through the sign-in page",
  { cases: 30_000 },
  fc.tuple(textOf(LETTERS), anyText, fc.constantFrom("/login", "/login?lang=de", "/login#top")),
  ([path, query, page]) => {
    const detour = withRedirect(page, safeRedirect(`/${path}?${new URLSearchParams({ query })}`, ORIGINS));
    const carried = new URL(detour, ORIGINS.baseUrl).searchParams.get("redirect");
    const arrival = new URL(safeRedirect(carried, ORIGINS)!, ORIGINS.baseUrl);
    assert.deepEqual([arrival.pathname, arrival.searchParams.get("query")], [`/${path}`, query]);
  },
);
