import { Hono } from "hono";

export default new Hono().get("/admin", (c) => c.text("admin"));
