import type { Hono } from "hono";

export const prefix = "/api/v1";

export default (app: Hono) => {
  app.get("/users", (c) => c.text("users"));
};
