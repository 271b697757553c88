import { migrations as mysql } from "../../src/store/mysql/migrations.ts";
import { migrations as postgres } from "../../src/store/postgres/migrations.ts";
import { migrations as sqlite } from "../../src/store/sqlite/migrations.ts";

export const MIGRATIONS = { sqlite, postgres, mysql };
