import type { Store } from "doorward";
import type { AuthEnv, SignedInEnv } from "doorward/hono";
import type { UploadedFile } from "doorward/routing";
import { and, desc, eq, lt, ne } from "drizzle-orm";
import type { BaseSQLiteDatabase } from "drizzle-orm/sqlite-core";
import type { tables } from "./database/sqlite.ts";

export type BlogEnv = AuthEnv & { Variables: { blog: Blog } };
export type WriterEnv = SignedInEnv & { Variables: { blog: Blog } };

export interface Draft {
  title: string;
  body: string;
}

export interface Post extends Draft {
  id: string;
  createdAtMs: number;
  author: { id: string; name: string | null; picture: string | null };
}

/** These queries read the same in all of Drizzle's dialects, so SQLite's types stand for each. */
export interface Database {
  db: BaseSQLiteDatabase<"async", unknown>;
  tables: typeof tables;
}

export class Blog {
  readonly #db: Database["db"];
  readonly #tables: Database["tables"];
  readonly #store: Store;

  constructor({ db, tables }: Database, store: Store) {
    this.#db = db;
    this.#tables = tables;
    this.#store = store;
  }

  /** Newest first, each joined to its author in Doorward's own table. */
  async list(
    range: { limit: number; offset: number },
    only: { id?: string; authorId?: string } = {},
  ): Promise<Post[]> {
    const { posts, users } = this.#tables;
    const { id, title, body, createdAtMs, authorId } = posts;
    const author = { id: authorId, name: users.name, picture: users.profilePicture };
    return this.#db
      .select({ id, title, body, createdAtMs, author })
      .from(posts)
      .innerJoin(users, eq(users.id, authorId))
      .where(
        and(only.id ? eq(id, only.id) : undefined, only.authorId ? eq(authorId, only.authorId) : undefined),
      )
      .orderBy(desc(createdAtMs), desc(id))
      .limit(range.limit)
      .offset(range.offset);
  }

  async find(id: string | undefined): Promise<Post | undefined> {
    return id ? (await this.list({ limit: 1, offset: 0 }, { id }))[0] : undefined;
  }

  count(): PromiseLike<number> {
    return this.#db.$count(this.#tables.posts);
  }

  async isTitleFree(authorId: string, title: string, exceptId = ""): Promise<boolean> {
    const { posts } = this.#tables;
    const same = and(eq(posts.authorId, authorId), eq(posts.title, title), ne(posts.id, exceptId));
    return (await this.#db.$count(posts, same)) === 0;
  }

  async create(authorId: string, draft: Draft): Promise<string> {
    const id = crypto.randomUUID();
    await this.#db.insert(this.#tables.posts).values({ ...draft, id, authorId, createdAtMs: Date.now() });
    return id;
  }

  async update(id: string, draft: Draft): Promise<void> {
    const { posts } = this.#tables;
    await this.#db.update(posts).set(draft).where(eq(posts.id, id));
  }

  async delete(id: string): Promise<void> {
    const { posts } = this.#tables;
    await this.#db.delete(posts).where(eq(posts.id, id));
  }

  /** Pictures are kept in the database, which every runtime and every instance can reach. */
  async saveAvatar(userId: string, file: UploadedFile, urlOf: (id: string) => string): Promise<void> {
    const { avatars } = this.#tables;
    const id = crypto.randomUUID();
    const createdAtMs = Date.now();
    const base64 = btoa(Array.from(file.bytes, (byte) => String.fromCharCode(byte)).join(""));
    await this.#db.insert(avatars).values({ id, userId, type: file.type, base64, createdAtMs });
    await this.#store.updateUser(userId, { profilePicture: urlOf(id) });
    await this.#db
      .delete(avatars)
      .where(and(eq(avatars.userId, userId), lt(avatars.createdAtMs, createdAtMs)));
  }

  async findAvatar(id: string): Promise<Omit<UploadedFile, "name"> | undefined> {
    const { avatars } = this.#tables;
    const [row] = await this.#db.select().from(avatars).where(eq(avatars.id, id));
    return row && { type: row.type, bytes: Uint8Array.from(atob(row.base64), (char) => char.charCodeAt(0)) };
  }
}
