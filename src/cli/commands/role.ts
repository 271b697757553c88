import { addGrant, removeGrant } from "../../accounts/manage.ts";
import { ROLE_PREFIX } from "../../accounts/user.ts";
import { checkRoleName } from "../../features/roles/role-names.ts";
import type { Command } from "../command.ts";
import { changeUser } from "./user.ts";

function roleCommand(verb: string, summary: string, change: typeof addGrant, nowHas: string): Command {
  return {
    name: `role ${verb}`,
    operands: ["EMAIL", "ROLE"],
    summary,
    options: {},
    run(call) {
      const role = call.operands[1] ?? "";
      // Which roles exist is in the app's code, so only the form of the name can be checked.
      checkRoleName(null, role);
      return changeUser(
        call,
        (context, user) => change(context, user, ROLE_PREFIX + role),
        `${nowHas} ${role}`,
      );
    },
  };
}

export const roleCommands: Command[] = [
  roleCommand("grant", "give a user a role", addGrant, "has the role"),
  roleCommand("revoke", "take a role from a user", removeGrant, "does not have the role"),
];
