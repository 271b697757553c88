import { AuthError } from "doorward";
import { rateLimit, requireAuth } from "doorward/hono";
import { type ErrorOptions, handleErrors } from "doorward/routing";
import { basicAuth } from "hono/basic-auth";
import { HTTPException } from "hono/http-exception";
import { expect, test } from "vitest";
import { HTML, routedApp } from "./setup.ts";

async function failingApp(options: ErrorOptions = {}) {
  const routed = await routedApp();
  const { app } = routed;
  handleErrors(app, options as never);
  const fail = (error: Error) => () => Promise.reject(error);
  app.get("/401", requireAuth());
  app.get("/403", fail(new AuthError("forbidden", { message: "Not <yours>." })));
  app.get("/410", fail(new HTTPException(410, { message: "It is gone." })));
  app.get("/500", fail(new Error("internal detail")));
  app.get("/502", fail(new HTTPException(502, { message: "internal detail" })));
  app.get("/503", fail(new AuthError("store_unavailable", { cause: "internal detail" })));
  app.get("/429", rateLimit({ max: 1 }), (c) => c.text("once"));
  app.get("/basic", basicAuth({ username: "a", password: "b" }));
  return { ...routed, visitor: routed.client() };
}

test("errors are JSON or a page, as the client prefers", async () => {
  const { visitor } = await failingApp();
  const codes = {
    401: "unauthorized",
    403: "forbidden",
    404: "not_found",
    410: "invalid_input",
    500: "internal_error",
  };
  for (const [status, code] of Object.entries(codes)) {
    for (const accept of ["*/*", "application/json", "text/html;q=0.5, application/json"]) {
      const answer = await visitor.get(`/${status}`, { accept });
      expect([answer.status, answer.body]).toEqual([Number(status), { error: expect.any(String), code }]);
    }
    const page = await visitor.get(`/${status}`, HTML);
    expect([page.status, page.headers.get("cache-control")]).toEqual([Number(status), "no-store"]);
    expect(page.text).toContain(`<h1>${status}</h1>`);
  }
  expect((await visitor.get("/403", HTML)).text).toContain("Not &lt;yours&gt;.");
});

test("a server error is reported once, and tells the client nothing of itself", async () => {
  const { visitor, errors } = await failingApp();
  for (const path of ["/500", "/502", "/503"]) {
    for (const headers of [HTML, {}]) {
      expect((await visitor.get(path, headers)).text).not.toContain("internal detail");
      expect(errors.splice(0)).toHaveLength(1);
    }
  }
});

test("the app draws its own error pages, also for a failed CSRF check", async () => {
  const { visitor } = await failingApp({ page: ({ code }, c) => c.html(`${code} at ${c.req.path}`) });
  expect(await visitor.get("/nowhere", HTML)).toMatchObject({ status: 404, text: "not_found at /nowhere" });
  const origin = "https://elsewhere.example";
  expect(await visitor.post("/a", {}, { ...HTML, origin })).toMatchObject({
    status: 403,
    text: "csrf_failed at /a",
  });
  expect((await visitor.post("/a", {}, { origin })).body.code).toBe("csrf_failed");
});

test("an error page that fails gives way to the plain one", async () => {
  const heard: unknown[] = [];
  const { visitor } = await failingApp({
    page: () => Promise.reject(new Error("broken layout")),
    onError: (error) => heard.push(String(error)),
  });
  expect(await visitor.get("/500", HTML)).toMatchObject({
    status: 500,
    text: expect.stringContaining("<h1>500"),
  });
  expect(heard).toEqual(["Error: internal detail", "Error: broken layout"]);
});

test("headers that a client needs survive", async () => {
  const { visitor } = await failingApp();
  await visitor.get("/429");
  expect((await visitor.get("/429", HTML)).headers.get("retry-after")).toMatch(/^\d+$/);
  expect((await visitor.get("/basic", HTML)).headers.get("www-authenticate")).toContain("Basic");
});
