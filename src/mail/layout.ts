import type { MailContent, MailDetails } from "./mailer.ts";
import type { Wording } from "./wordings.ts";

const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** Lays a wording out as text and as HTML. Styles are inline, since mail programs drop the others. */
export function layOut(
  { subject, lead, action, note }: Wording,
  { appName, url, code }: MailDetails,
): MailContent {
  const text = [lead, url && `${action}:\n${url}`, code && `Or enter this code: ${code}`, note];
  const html = [
    `<h1 style="font-size:20px">${escapeHtml(subject)}</h1><p>${escapeHtml(lead)}</p>`,
    url &&
      `<p><a href="${escapeHtml(url)}" style="display:inline-block;padding:10px 18px;border-radius:8px;background:#1d4ed8;color:#fff;text-decoration:none">${escapeHtml(action ?? url)}</a></p>`,
    code &&
      `<p>Or enter this code: <strong style="font-size:20px;letter-spacing:2px">${escapeHtml(code)}</strong></p>`,
    `<p style="font-size:14px;color:#555">${escapeHtml(note)}</p>`,
  ];
  return {
    subject: `${subject} - ${appName}`,
    text: `${text.filter(Boolean).join("\n\n")}\n`,
    html: `<!doctype html><html lang="en"><body style="max-width:480px;margin:auto;padding:24px;font:16px/1.5 system-ui,sans-serif">${html.filter(Boolean).join("")}</body></html>`,
  };
}
