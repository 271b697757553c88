import type { Store } from "../store/store.ts";

/** Holds every store operation back until the tables are known to be right. */
export class StoreGate {
  isOpen = false;
  readonly #autoMigrate: boolean;
  readonly #mayShareWork: boolean;
  readonly #onOpen: () => void;
  #opening: Promise<void> | undefined;

  constructor(autoMigrate: boolean, mayShareWork: boolean, onOpen: () => void) {
    this.#autoMigrate = autoMigrate;
    this.#mayShareWork = mayShareWork;
    this.#onOpen = onOpen;
  }

  guard(store: Store): Store {
    return new Proxy(store, {
      get: (target, key) => {
        const member: unknown = Reflect.get(target, key);
        if (typeof member !== "function" || key in Object.prototype) return member;
        if (key === "migrate" || key === "checkSchema" || key === "close") return member.bind(target);
        return async (...input: unknown[]) => {
          if (!this.isOpen) await this.#open(target);
          return member.apply(target, input);
        };
      },
    });
  }

  #open(store: Store): Promise<void> {
    // On Workers, a promise left pending by a cancelled request would hang all who wait on it.
    if (!this.#mayShareWork) return this.#prepare(store);
    this.#opening ??= this.#prepare(store).finally(() => {
      this.#opening = undefined;
    });
    return this.#opening;
  }

  async #prepare(store: Store): Promise<void> {
    await (this.#autoMigrate ? store.migrate() : store.checkSchema());
    if (this.isOpen) return;
    this.isOpen = true;
    this.#onOpen();
  }
}
