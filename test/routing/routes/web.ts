import { Hono } from "hono";

export default new Hono().get("/", (c) => c.text("home")).get("/:page", (c) => c.text("a page"));
