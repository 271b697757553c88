/** Stands in for an error from the app's code, whose message, stack or fields may quote the password. */
export function withoutPassword(source: string, error: unknown): Error {
  const kind = error instanceof Error ? error.constructor.name : typeof error;
  return new Error(`Doorward: ${source} threw (${kind}). Its message is withheld: it may hold the password.`);
}
