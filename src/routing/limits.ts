import { ConfigError } from "../errors.ts";

/** A limit that is not a number would compare as false, and so would let everything by. */
export function checkLimit(setting: string, value: number): number {
  if (Number.isSafeInteger(value) && value > 0) return value;
  throw new ConfigError(setting, "write a whole number above 0.");
}
