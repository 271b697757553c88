import type { Config } from "../../config/config.ts";
import { ConfigError } from "../../errors.ts";

export interface RelyingParty {
  /** The domain that passkeys are made for. */
  id: string;
  /** Where a ceremony may take place. */
  origins: string[];
}

export interface RelyingPartySettings {
  rpId?: string | undefined;
  origins: string[];
}

function isWithin(origin: string, domain: string): boolean {
  return `.${new URL(origin).hostname}`.endsWith(`.${domain}`);
}

/** From the settings alone, never from a request. */
export function relyingParty(
  { baseUrl, trustedOrigins }: Config,
  settings: RelyingPartySettings,
): RelyingParty {
  const id = settings.rpId ?? new URL(baseUrl).hostname;
  if (!isWithin(baseUrl, id)) {
    throw new ConfigError("passkeys().rpId", "write the host of baseUrl, or a domain that it is under.");
  }
  const trusted = trustedOrigins.filter((origin) => isWithin(origin, id));
  return { id, origins: [baseUrl, ...trusted, ...settings.origins] };
}
