import type { PageDefinition } from "../kit/parts.ts";
import { accountPage } from "./account.tsx";
import { deleteAccountPage } from "./delete-account.tsx";
import { loginPage } from "./login.tsx";
import { reauthenticatePage } from "./reauthenticate.tsx";
import { registerPage } from "./register.tsx";
import { forgotPasswordPage, resetPasswordPage } from "./reset-password.tsx";
import { secondFactorPage } from "./second-factor.tsx";
import { verifyEmailPage } from "./verify-email.tsx";

export const builtInPages: PageDefinition[] = [
  loginPage,
  registerPage,
  forgotPasswordPage,
  resetPasswordPage,
  verifyEmailPage,
  secondFactorPage,
  reauthenticatePage,
  accountPage,
  deleteAccountPage,
];
