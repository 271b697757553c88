/** Who should be signed in, by the documented rules. It shares no code with the product. */
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const LINK_LIFETIMES = {
  verifyEmail: DAY,
  confirmEmailChange: DAY,
  resetPassword: HOUR,
  magicLink: 10 * MINUTE,
};
export type LinkKind = keyof typeof LINK_LIFETIMES;

export interface Account {
  id: string;
  email: string;
  password: string | null;
  formerPassword?: string;
  verified: boolean;
  disabled?: boolean;
  deleted?: boolean;
  /** Goes up whenever all of its sessions end. */
  era: number;
  totp?: { secret: string; lastCode: string; recoveryCodes: string[] };
  /** An unverified account's new password ends its reset links, but only once a day. */
  sparesLinksUntil?: number;
}

export interface Session {
  id: string;
  account: Account;
  remember: boolean;
  hasFactor: boolean;
  startedAt: number;
  provedAt: number;
  seenAt: number;
  ended?: { by: string; at: number };
}

export interface Link {
  kind: LinkKind;
  account: Account;
  email: string;
  era: number;
  sentAt: number;
  token: string;
  code?: string;
  spent?: boolean;
}

export class Model {
  readonly accounts: Account[] = [];
  readonly sessions: Session[] = [];
  readonly links: Link[] = [];
  readonly lockedUntil = new Map<string, number>();
  readonly now: () => number;

  constructor(now: () => number) {
    this.now = now;
  }

  ownerOf(email: string) {
    return this.accounts.find((account) => !account.deleted && account.email === email);
  }

  /** Why the session is over, or null while it lasts. */
  endOf(session: Session) {
    if (session.ended) return session.ended.by;
    if (this.now() >= session.seenAt + (session.remember ? 30 * DAY : DAY)) return "idleness";
    return this.now() >= session.startedAt + 90 * DAY ? "age" : null;
  }

  isFresh(session: Session) {
    return this.now() < session.provedAt + 10 * MINUTE;
  }

  /** It began before its user had a second factor, and has not given it since. */
  owesFactor(session: Session) {
    return session.account.totp !== undefined && !session.hasFactor;
  }

  /** The code with which a sensitive change is refused to this session, or null. */
  refusalOf(session: Session) {
    if (!this.isFresh(session)) return "reauthentication_required";
    return this.owesFactor(session) ? "second_factor_required" : null;
  }

  /** A request came with this session. */
  see(session: Session) {
    if (!this.endOf(session) && this.now() >= session.seenAt + 5 * MINUTE) session.seenAt = this.now();
  }

  end(session: Session | undefined, by: string) {
    if (session && !this.endOf(session)) session.ended = { by, at: this.now() };
  }

  endAll(account: Account, by: string) {
    account.era++;
    for (const session of this.sessions) if (session.account === account) this.end(session, by);
  }

  spendLinks(matches: (link: Link) => boolean) {
    for (const link of this.links) if (matches(link)) link.spent = true;
  }

  /** Why the link no longer works, or null. */
  faultOf(link: Link) {
    const { kind, account } = link;
    if (link.spent) return "spent";
    if (this.now() >= link.sentAt + LINK_LIFETIMES[kind]) return "expired";
    const outlivesSessions = kind === "verifyEmail" || (kind !== "confirmEmailChange" && !account.verified);
    return outlivesSessions || link.era === account.era ? null : "outdated";
  }

  setPassword(account: Account, password: string | null) {
    account.formerPassword = account.password ?? account.formerPassword;
    account.password = password;
  }

  /** The mailbox's owner has proved it, so whoever registered it unverified keeps nothing. */
  claim(account: Account, by: string) {
    if (account.verified) return;
    account.verified = true;
    this.setPassword(account, null);
    this.endAll(account, `claim by ${by}`);
    this.spendLinks((link) => link.account === account);
    this.lockedUntil.delete(account.email);
  }

  remove(account: Account) {
    account.deleted = true;
    this.endAll(account, "deletion");
    this.spendLinks((link) => link.account === account);
  }
}
