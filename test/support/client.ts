export const BASE_URL = "http://localhost:4000";

export interface Sent {
  /** Sent as JSON. */
  json?: unknown;
  /** Sent as a URL-encoded form. */
  form?: Record<string, string>;
  body?: BodyInit;
  headers?: Record<string, string>;
}

export interface Answer {
  status: number;
  headers: Headers;
  text: string;
  /** The body's JSON, if it is JSON. */
  body: ReturnType<typeof JSON.parse>;
}

/** A user agent with a cookie jar. `send` is a fetch handler, or `fetch` itself for a real server. */
export class Client {
  readonly cookies = new Map<string, string>();
  /** Sent with every request. */
  readonly headers: Record<string, string> = {};
  readonly #send: (request: Request) => Promise<Response> | Response;
  readonly #baseUrl: string;

  constructor(send: (request: Request) => Promise<Response> | Response, baseUrl = BASE_URL) {
    this.#send = send;
    this.#baseUrl = baseUrl;
  }

  /** Another client with the cookies that this one has now. */
  copy(send = this.#send) {
    const copy = new Client(send, this.#baseUrl);
    for (const [name, value] of this.cookies) copy.cookies.set(name, value);
    Object.assign(copy.headers, this.headers);
    return copy;
  }

  async request(method: string, path: string, sent: Sent = {}): Promise<Answer> {
    const cookie = [...this.cookies].map(([name, value]) => `${name}=${value}`).join("; ");
    const headers = {
      ...(cookie && { cookie }),
      ...(sent.json !== undefined && { "content-type": "application/json" }),
      ...this.headers,
      ...sent.headers,
    };
    const body =
      sent.json !== undefined
        ? JSON.stringify(sent.json)
        : sent.form
          ? new URLSearchParams(sent.form)
          : sent.body;
    const init = { method, headers, body, redirect: "manual", duplex: "half" } as RequestInit;
    const response = await this.#send(new Request(new URL(path, this.#baseUrl), init));
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line)!;
      if (/max-age=0(;|$)/i.test(line)) this.cookies.delete(name!);
      else this.cookies.set(name!, value!);
    }
    const text = await response.text();
    const isJson = text !== "" && /[/+]json\b/.test(response.headers.get("content-type") ?? "");
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: isJson ? JSON.parse(text) : undefined,
    };
  }

  get(path: string, headers?: Record<string, string>) {
    return this.request("GET", path, { headers });
  }

  post(path: string, json: unknown = {}, headers?: Record<string, string>) {
    return this.request("POST", path, { json, headers });
  }

  /** Calls a built-in JSON route: `api("/login", { … })`, `api("GET /me")`. The default method is POST. */
  api(route: string, json?: unknown) {
    const [path, method = "POST"] = route.split(" ").reverse();
    return this.request(method, `/api/auth${path}`, { json });
  }
}
