import type { PageDefinition } from "../kit/parts.ts";
import { loginPage } from "./login.tsx";
import { reauthenticatePage } from "./reauthenticate.tsx";
import { secondFactorPage } from "./second-factor.tsx";

export const builtInPages: PageDefinition[] = [loginPage, secondFactorPage, reauthenticatePage];
