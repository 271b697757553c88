import { ConfigError } from "../../errors.ts";
import type { Feature } from "../feature.ts";
import { adminEndpoints } from "./endpoints.ts";

/** JSON routes for users with the `admin` role. Needs `audit()`. */
export function admin(): Feature {
  return {
    name: "admin",
    endpoints: Object.values(adminEndpoints),
    routes(config) {
      if (!config.features.some(({ name }) => name === "audit")) {
        throw new ConfigError(
          "features",
          "admin() must be able to record each change. Add audit() to features.",
        );
      }
      return [];
    },
  };
}
