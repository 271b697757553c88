import { normaliseEmail } from "../accounts/email.ts";
import type { Mailer, MailMessage } from "../mail/mailer.ts";

export interface ReceivedMail extends MailMessage {
  /** The first link in the text, and its `?token=`. */
  url: string | null;
  token: string | null;
}

export interface TestMailbox extends Mailer {
  /** Oldest first. Mail goes out in the background: `await settled(auth)` before reading. */
  readonly messages: ReceivedMail[];
  /** The newest message to this address. Throws if there is none. */
  lastTo(address: string): ReceivedMail;
}

/** A mailer that keeps what it is given. */
export function testMailbox(): TestMailbox {
  const messages: ReceivedMail[] = [];
  return {
    messages,
    send(message) {
      const url = /https?:\/\/\S+/.exec(message.text)?.[0] ?? null;
      messages.push({ ...message, url, token: url && new URL(url).searchParams.get("token") });
    },
    lastTo(address) {
      const message = messages.findLast(({ to }) => to === (normaliseEmail(address) ?? address));
      if (!message) throw new Error(`No mail has reached ${address}. Did you await settled(auth)?`);
      return message;
    },
  };
}
