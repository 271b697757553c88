import { group, toggle } from "../../config/values.ts";
import { parseFeatureOptions } from "../options.ts";
import type { FeatureWithPages } from "../pages/kit/index.ts";
import { magicLinkEndpoints } from "./endpoints.ts";
import { magicLinkPages } from "./pages.tsx";

export interface MagicLinkOptions {
  /** An unknown address gets a link too, which makes its account, unless `registration` is off. Default false. */
  signUp?: boolean | undefined;
}

/** Signing in by a mailed link, or by the code beside it. Needs `mail`. */
export function magicLink(options: MagicLinkOptions = {}): FeatureWithPages {
  const { signUp } = parseFeatureOptions("magicLink", group({ signUp: toggle(false) }), options);
  const endpoints = magicLinkEndpoints(signUp);
  return {
    name: "magic-link",
    needsMail: true,
    signsInByMail: true,
    endpoints: Object.values(endpoints),
    pageParts: magicLinkPages(endpoints, signUp),
  };
}
