import type { Migrations } from "./dialect.ts";

/** The version is recorded last, so that an interrupted migration is run again. */
export function migrationStatements(migrations: Migrations, version: number): string[] {
  return [...(migrations[version - 1] ?? []), `insert into auth_migrations (version) values (${version})`];
}

/** Every migration after `fromVersion`, for someone to run by hand. */
export function migrationScript(migrations: Migrations, fromVersion = 0): string {
  return migrations
    .flatMap((_, index) => (index < fromVersion ? [] : migrationStatements(migrations, index + 1)))
    .map((statement) => `${statement};\n`)
    .join("\n");
}
