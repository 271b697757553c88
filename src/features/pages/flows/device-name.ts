import type { Page } from "../kit/page.ts";

// In order: most browsers also claim to be the ones below them, and Android to be Linux.
const BROWSERS = {
  Edge: /\bEdg(A|iOS)?\//,
  Opera: /\bOPR\//,
  "Samsung Internet": /SamsungBrowser\//,
  Firefox: /(Firefox|FxiOS)\//,
  Chrome: /(Chrome|CriOS)\//,
  Safari: /Safari\//,
};
const SYSTEMS = {
  iPhone: /iPhone/,
  iPad: /iPad/,
  Android: /Android/,
  Windows: /Windows/,
  ChromeOS: /CrOS/,
  macOS: /Macintosh/,
  Linux: /Linux/,
};
const MAX_LENGTH = 40;

function firstMatch(patterns: Record<string, RegExp>, text: string): string | undefined {
  return Object.entries(patterns).find(([, pattern]) => pattern.test(text))?.[0];
}

/** Enough of a `User-Agent` for its owner to recognise it. */
export function deviceName({ t }: Page, userAgent: string | null): string {
  if (!userAgent) return t("Unknown device");
  const browser = firstMatch(BROWSERS, userAgent);
  const system = firstMatch(SYSTEMS, userAgent);
  if (browser && system) return t("{browser} on {system}", { browser, system });
  return browser ?? userAgent.slice(0, MAX_LENGTH);
}
