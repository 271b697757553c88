import type { AuthErrorCode, FieldErrors } from "../errors.ts";

/** The server's codes; `network_error` if no answer came, and `unexpected_response` if it was not Doorward's. */
export type AuthClientErrorCode = AuthErrorCode | "network_error" | "unexpected_response";

export interface Refusal {
  error: string;
  code: AuthClientErrorCode;
  errors?: FieldErrors;
  methods?: string[];
}

/** A call that did not succeed. Its message is a sentence to show. */
export class AuthClientError extends Error {
  override readonly name = "AuthClientError";
  readonly code: AuthClientErrorCode;
  /** 0 if no answer came. */
  readonly status: number;
  /** Sentences by the name of the field at fault. */
  readonly errors: FieldErrors;
  /** With `second_factor_required`: the factors that the user can give. */
  readonly methods: string[];
  readonly retryAfterSeconds: number | undefined;

  constructor(refusal: Refusal, response?: Response, options?: ErrorOptions) {
    super(refusal.error, options);
    this.code = refusal.code;
    this.status = response?.status ?? 0;
    this.errors = refusal.errors ?? {};
    this.methods = refusal.methods ?? [];
    this.retryAfterSeconds = Number(response?.headers.get("retry-after")) || undefined;
  }
}
