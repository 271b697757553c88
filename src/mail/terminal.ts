import type { Mailer } from "./mailer.ts";

/** Prints each message, links and all, instead of sending it. For development only. */
export function terminalMailer(print: (text: string) => void = console.log): Mailer {
  return {
    send: ({ to, subject, text }) => print(`\n--- Mail to ${to}: ${subject} ---\n${text}---`),
  };
}
