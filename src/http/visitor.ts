import type { Account, Guard } from "../accounts/account.ts";
import type { Context } from "../context.ts";
import { SessionBag } from "../sessions/data.ts";
import type { Transport } from "../sessions/driver.ts";
import { expiryFrom, isDueForRenewal } from "../sessions/lifetime.ts";
import {
  findLiveSession,
  type LiveSession,
  replaceSession,
  type SessionStart,
  startSession,
  updateSession,
} from "../sessions/live.ts";
import type { SessionChanges } from "../store/records.ts";
import type { Exchange } from "./exchange.ts";

/** Cookies of one name can come from several paths and domains. No more than this are looked up. */
const MAX_CANDIDATES = 4;

export function bearerValue(request: Request): string | undefined {
  const header = request.headers.get("authorization");
  return header ? /^Bearer +(\S+)$/i.exec(header)?.[1] : undefined;
}

/** One guard's session during one request: finds it, holds its changes, and saves them at the end. */
export class Visitor {
  readonly exchange: Exchange;
  readonly context: Context;
  readonly guard: Guard;
  live: LiveSession | null = null;
  transport: Transport = "cookie";
  /** Every live session that the request came with; signing in or out ends them all. */
  presented: LiveSession[] = [];
  hasExpired = false;
  #loading: Promise<void> | undefined;
  #bag: SessionBag | undefined;
  /** The value that the client has, or has been sent. */
  #clientValue: string | undefined;

  constructor(exchange: Exchange, guard: Guard) {
    this.exchange = exchange;
    this.context = exchange.context;
    this.guard = guard;
  }

  /** Who is signed in. A user who still owes a required second factor is not. */
  get account(): Account | null {
    const { live } = this;
    const owesFactor =
      this.context.config.requireSecondFactor && live?.account?.record && !live.held.session.secondFactor;
    return owesFactor ? null : (live?.account ?? null);
  }

  get bag(): SessionBag {
    if (!this.#bag) {
      this.#bag = new SessionBag(this.context.config.sessionDriver.maxDataBytes);
      this.#bag.adopt(this.live?.held.session.data ?? null);
    }
    return this.#bag;
  }

  /** The session data as it should be stored now. */
  get data(): string | null {
    return this.#bag ? this.#bag.serialise() : (this.live?.held.session.data ?? null);
  }

  /** Looks the session up once; again only if `strict` and the first answer came from the client's copy. */
  load(strict: boolean): Promise<void> {
    if (!this.#loading) this.#loading = this.#find(strict);
    else if (strict)
      this.#loading = this.#loading.then(() => (this.live?.held.unchecked ? this.#find(true) : undefined));
    return this.#loading;
  }

  #candidates(): string[] {
    const driver = this.context.config.sessionDriver;
    const bearer = bearerValue(this.exchange.request);
    if (bearer && driver.recognises(bearer)) {
      this.transport = "bearer";
      return [bearer];
    }
    const values = this.exchange.cookies(this.guard.cookie).filter((value) => driver.recognises(value));
    return values.length > 1 ? [...new Set(values)].slice(-MAX_CANDIDATES) : values;
  }

  async #find(strict: boolean): Promise<void> {
    const isFirst = this.live === null;
    const presented: LiveSession[] = [];
    for (const value of this.#candidates()) {
      const found = await findLiveSession(this.context, this.guard, value, strict);
      if (found === "expired") this.hasExpired = true;
      else if (found) {
        presented.push(found);
        this.#clientValue = value;
      }
    }
    this.presented = presented;
    // Of two live cookies one was planted, and nothing says which.
    this.live = presented.length === 1 ? (presented[0] ?? null) : null;
    if (!this.live && !isFirst) this.#bag?.clear();
    if (this.live && isFirst) this.#bag?.adopt(this.live.held.session.data);
    if (this.guard === this.context.config.defaultGuard)
      this.context.actorId = this.live?.account?.id ?? null;
  }

  /** Makes a new session, which holds the current data, the one that this request goes on with. */
  begin(live: LiveSession, transport: Transport = this.transport): void {
    this.live = live;
    this.presented = [live];
    this.transport = transport;
    this.#loading = Promise.resolve();
    if (this.#bag) this.#bag.isChanged = false;
    this.#sendCookie(live);
  }

  end(): void {
    if (this.transport === "cookie") this.exchange.clearCookie(this.guard.cookie);
    this.live = null;
    this.presented = [];
    this.#bag?.clear();
  }

  /** Replaces the token. */
  async rotate(changes: Partial<SessionStart> = {}): Promise<void> {
    if (!this.live) return;
    this.begin(
      await replaceSession(
        this.context,
        this.guard,
        this.live,
        { ...changes, data: this.data },
        this.transport,
      ),
    );
  }

  /** Renews the session with these changes, row and cookie together. False if it has been revoked. */
  async renew(changes: SessionChanges = {}): Promise<boolean> {
    if (!this.live) return false;
    const nowMs = this.context.now();
    const expiresAtMs = expiryFrom(this.live.held.session, this.context.config.lifetime, nowMs);
    const live = await updateSession(this.context, this.live, {
      ...changes,
      lastSeenAtMs: nowMs,
      expiresAtMs,
    });
    if (!live) return false;
    this.live = live;
    this.#sendCookie(live);
    return true;
  }

  /** Renews after a change that is already stored, and whose answer a failure here must not swallow. */
  async tryToRenew(changes: SessionChanges = {}): Promise<void> {
    await this.renew(changes).catch((error: unknown) => this.context.report(error));
  }

  /** Takes in a change to the user, so that a driver that keeps a copy of them does not show the old one. */
  async updateAccount(account: Account): Promise<void> {
    if (!this.live) return;
    this.live = { account, held: { ...this.live.held, user: account.record } };
    await this.tryToRenew();
  }

  needsSaving(): boolean {
    if (this.#bag?.isChanged) return true;
    return this.live !== null && (this.live.held.value !== this.#clientValue || this.#isDueForRenewal());
  }

  async save(): Promise<void> {
    if (this.#bag?.isChanged) return this.#saveData();
    const saving = this.#isDueForRenewal() ? this.renew() : this.#sendNewerCopy();
    // The session was checked and the handler has run: a renewal that fails can wait for the next request.
    await saving.catch((error: unknown) => this.context.report(error));
  }

  /** Checks once more, since a slow answer must not hand a working copy to a browser that has signed out. */
  async #sendNewerCopy(): Promise<void> {
    const found = this.live && (await findLiveSession(this.context, this.guard, this.live.held.value, true));
    if (found && found !== "expired") this.#sendCookie(found);
  }

  async #saveData(): Promise<void> {
    await this.exchange.admit(this);
    const { data } = this;
    if (this.live) await this.renew({ data });
    else if (data !== null) {
      const start = { remember: false, secondFactor: false, data };
      this.begin(await startSession(this.context, this.guard, null, start, "cookie"), "cookie");
    }
  }

  #isDueForRenewal(): boolean {
    return (
      this.live !== null &&
      isDueForRenewal(this.live.held.session, this.context.config.lifetime, this.context.now())
    );
  }

  #sendCookie({ held }: LiveSession): void {
    this.#clientValue = held.value;
    if (this.transport === "bearer") return;
    this.exchange.setCookie(this.guard.cookie, held.value, held.session.expiresAtMs - this.context.now());
  }
}
