import type { Page } from "./page.ts";
import type { Outcome, View } from "./parts.ts";

/** Gets the standard page, and returns what to show in its place. */
export type Replacement = (page: Page, standard: View) => Outcome | Promise<Outcome>;

/** What all pages of one app share, settled at start-up. */
export interface Site {
  name: string;
  logo: string | undefined;
  language: string;
  direction: "ltr" | "rtl";
  timeZone: string;
  afterSignIn: string;
  translate(text: string): string;
  replacements: Record<string, Replacement>;
  /** The URL of each stylesheet and script, by file name. */
  assetUrls: Map<string, string>;
  headers: Record<string, string>;
}
