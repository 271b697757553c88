import { describePolicy } from "../../../passwords/policy.ts";
import { type Element, Field, usePage } from "../kit/index.ts";

/** Tells a password manager which account a password belongs to. It has no name, so it is not sent. */
export function AccountName({ email }: { email: string }): Element {
  return <input type="text" autocomplete="username" value={email} readonly hidden />;
}

/** A new password, with its rules. It has no `maxlength`, which would silently cut what is pasted. */
export function NewPassword({ name, label }: { name: "password" | "new_password"; label: string }): Element {
  const { t, config, failure } = usePage();
  const { policy } = config.password;
  // A broken rule stands among the field's errors already.
  const broken = failure?.error.errors?.[name] ?? [];
  const sentences = describePolicy(policy).flatMap((rule) => (broken.includes(rule) ? [] : [t(rule)]));
  if (name === "new_password" && policy.preventReuse > 0)
    sentences.push(t("Do not reuse a recent password."));
  const rules = sentences.length > 0 && (
    <ul>
      {sentences.map((sentence) => (
        <li>{sentence}</li>
      ))}
    </ul>
  );
  return (
    <>
      <Field name={name} type="password" label={label} autocomplete="new-password" hint={rules} />
      {/* Without a reset, a slip of the finger would cost the account. */}
      {!config.passwordReset && (
        <Field
          name="password_confirmation"
          type="password"
          label={t("Repeat the password")}
          autocomplete="new-password"
        />
      )}
    </>
  );
}
