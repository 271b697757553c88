export type { AuthEnv, SignedInEnv } from "./env.ts";
export { excludeAuth } from "./exclude.ts";
export { authMiddleware, guestOnly, optionalAuth, rateLimit, requireAuth } from "./middleware.ts";
