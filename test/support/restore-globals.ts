import { afterAll } from "vitest";

// Node's server puts its own `Request` and `Response` in place. The next file must not inherit them.
const { Request, Response } = globalThis;
afterAll(() => {
  Object.defineProperties(globalThis, { Request: { value: Request }, Response: { value: Response } });
});
