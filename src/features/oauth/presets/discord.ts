import { ClientSecretPost } from "oauth4webapi";
import {
  defineProvider,
  fieldsIn,
  type OAuthProfile,
  type OAuthProvider,
  type PresetOptions,
  type ProfileSource,
} from "../provider.ts";
import { checkProviderSettings, issuedText } from "../settings.ts";

const ORIGIN = "https://discord.com";

async function discordProfile({ get }: ProfileSource): Promise<OAuthProfile> {
  const user = fieldsIn(await get(`${ORIGIN}/api/v10/users/@me`));
  return {
    subject: user.id,
    email: user.email,
    emailVerified: user.verified,
    name: user.global_name ?? user.username,
    picture: user.avatar && `https://cdn.discordapp.com/avatars/${user.id}/${user.avatar}.png`,
  };
}

/** Sign in with Discord. */
export function discord(options: PresetOptions): OAuthProvider {
  checkProviderSettings("discord", { clientSecret: issuedText }, options);
  return defineProvider(
    options,
    { id: "discord", name: "Discord", scopes: ["identify", "email"], trustEmail: true },
    {
      realm: ORIGIN,
      server: {
        issuer: ORIGIN,
        authorization_endpoint: `${ORIGIN}/oauth2/authorize`,
        token_endpoint: `${ORIGIN}/api/oauth2/token`,
      },
      ignoresCallbackIssuer: true,
      isOpenId: false,
      clientAuth: ClientSecretPost(options.clientSecret),
      profile: discordProfile,
    },
  );
}
