import { createHash, generateKeyPairSync, type KeyObject, randomBytes, sign } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";
import { TOTP } from "otpauth";
import type { TestApp } from "./app.ts";
import { BASE_URL, type Client } from "./client.ts";

type Cbor = Parameters<typeof isoCBOR.encode>[0];

const FLAGS = { present: 0x01, verified: 0x04, attested: 0x40 };
const sha256 = (data: string | Buffer) => createHash("sha256").update(data).digest();
const encode = (bytes: Uint8Array) => Buffer.from(bytes).toString("base64url");
const cborMap = (...entries: [string | number, Cbor][]): Cbor => new Map(entries);

function coseKey(publicKey: KeyObject) {
  const { kty, x, y, n, e } = publicKey.export({ format: "jwk" });
  const bytes = (part = "") => new Uint8Array(Buffer.from(part, "base64url"));
  if (kty === "RSA") return cborMap([1, 3], [3, -257], [-1, bytes(n)], [-2, bytes(e)]);
  if (kty === "OKP") return cborMap([1, 1], [3, -8], [-1, 6], [-2, bytes(x)]);
  return cborMap([1, 2], [3, -7], [-1, 1], [-2, bytes(x)], [-3, bytes(y)]);
}

/** One passkey, with the browser's part around it. Change its fields to make it misbehave. */
export class Authenticator {
  id = encode(randomBytes(32));
  origin = BASE_URL;
  /** Default: what the options say. */
  rpId: string | undefined;
  userPresent = true;
  userVerified = true;
  counter = 0;
  /** 0 for a synced passkey, which does not count. */
  counterStep = 1;
  userHandle: string | undefined;
  clientData: object = {};
  attestation = { fmt: "none", attStmt: cborMap() };
  keys = generateKeyPairSync("ec", { namedCurve: "P-256" });

  constructor(fields: Partial<Authenticator> = {}) {
    Object.assign(this, fields);
  }

  #authData(rpId: string, moreFlags = 0) {
    const tail = Buffer.alloc(5);
    tail[0] = moreFlags | (this.userPresent ? FLAGS.present : 0) | (this.userVerified ? FLAGS.verified : 0);
    tail.writeUInt32BE(this.counter, 1);
    return Buffer.concat([sha256(this.rpId ?? rpId), tail]);
  }

  #clientData(type: string, challenge: string) {
    return Buffer.from(JSON.stringify({ type, challenge, origin: this.origin, ...this.clientData }));
  }

  #answer<Response>(response: Response) {
    return { id: this.id, rawId: this.id, type: "public-key" as const, response, clientExtensionResults: {} };
  }

  /** As `navigator.credentials.create`, in WebAuthn's JSON forms. */
  create(options: { challenge: string; rp: { id?: string }; user: { id: string } }) {
    this.userHandle = options.user.id;
    const id = Buffer.from(this.id, "base64url");
    const authData = Buffer.concat([
      this.#authData(options.rp.id!, FLAGS.attested),
      Buffer.alloc(16),
      Buffer.from([id.length >> 8, id.length & 0xff]),
      id,
      isoCBOR.encode(coseKey(this.keys.publicKey)),
    ]);
    const attestation = cborMap(...Object.entries(this.attestation), ["authData", new Uint8Array(authData)]);
    return this.#answer({
      clientDataJSON: encode(this.#clientData("webauthn.create", options.challenge)),
      attestationObject: encode(isoCBOR.encode(attestation)),
      transports: ["internal"],
    });
  }

  /** As `navigator.credentials.get`. */
  get(options: { challenge: string; rpId?: string }) {
    this.counter += this.counterStep;
    const authData = this.#authData(options.rpId!);
    const clientData = this.#clientData("webauthn.get", options.challenge);
    const digest = this.keys.privateKey.asymmetricKeyType === "ed25519" ? null : "sha256";
    return this.#answer({
      clientDataJSON: encode(clientData),
      authenticatorData: encode(authData),
      signature: encode(sign(digest, Buffer.concat([authData, sha256(clientData)]), this.keys.privateKey)),
      userHandle: this.userHandle,
    });
  }

  /** Adds this passkey to the client's account. */
  async register(client: Client, extra: object = {}) {
    const options = await client.api("/passkeys/register/options");
    if (options.status !== 200) return options;
    return client.api("/passkeys/register", { ...this.create(options.body), ...extra });
  }

  /** Signs the client in, or gives the second factor if its sign-in waits for one. */
  async login(client: Client, extra: object = {}) {
    const options = await client.api("/passkeys/login/options", extra);
    if (options.status !== 200) return options;
    return client.api("/passkeys/login", { ...this.get(options.body), ...extra });
  }

  async reauthenticate(client: Client) {
    const options = await client.api("/passkeys/reauthenticate/options");
    if (options.status !== 200) return options;
    return client.api("/reauthenticate", { passkey: this.get(options.body) });
  }
}

export const totpCode = (secret: string, timestamp: number) => new TOTP({ secret }).generate({ timestamp });

/** Sets up an authenticator app for the client's user. `nextCode` moves the clock on to an unused step. */
export async function enrolTotp(app: Pick<TestApp, "clock">, client: Client) {
  const enrolled = await client.api("/totp/enroll");
  if (enrolled.status !== 200) throw new Error(`Enrolling failed: ${enrolled.text}`);
  const secret: string = enrolled.body.secret;
  const confirmed = await client.api("/totp/confirm", { code: totpCode(secret, app.clock.now()) });
  if (confirmed.status !== 200) throw new Error(`Confirming failed: ${confirmed.text}`);
  return {
    secret,
    recoveryCodes: confirmed.body.recovery_codes as string[],
    nextCode() {
      app.clock.advance(30_000);
      return totpCode(secret, app.clock.now());
    },
  };
}
