import { type ManageEndpoints, manageEndpoints } from "./manage-endpoints.ts";
import type { RelyingPartySettings } from "./relying-party.ts";
import { type SignInEndpoints, signInEndpoints } from "./sign-in-endpoints.ts";

export interface PasskeyEndpoints extends ManageEndpoints, SignInEndpoints {}

export function passkeyEndpoints(settings: RelyingPartySettings): PasskeyEndpoints {
  return { ...manageEndpoints(settings), ...signInEndpoints(settings) };
}
