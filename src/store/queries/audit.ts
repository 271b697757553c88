import { and, gte, lt } from "drizzle-orm/sql/expressions/conditions";
import { sql } from "drizzle-orm/sql/sql";
import { type Database, integer } from "../database.ts";
import { ifGiven, insert, selectRecords } from "../rows.ts";
import type { AuditStore } from "../store.ts";
import { countByDay } from "./days.ts";

export function auditQueries(db: Database): AuditStore {
  const { audit } = db.tables;

  return {
    async appendAudit(entry) {
      await db.change(insert(audit, { ...entry, id: undefined }));
    },

    async listAudit({ type, outcome, actorId, userId, fromMs, toMs, beforeId, limit }) {
      const filter = and(
        ifGiven(audit.type, type),
        ifGiven(audit.outcome, outcome),
        ifGiven(audit.actorId, actorId),
        ifGiven(audit.userId, userId),
        fromMs === undefined ? undefined : gte(audit.atMs, fromMs),
        toMs === undefined ? undefined : lt(audit.atMs, toMs),
        beforeId === undefined ? undefined : lt(audit.id, beforeId),
      );
      const where = filter && sql`where ${filter}`;
      return selectRecords(db, audit, sql`${where} order by ${audit.id} desc limit ${integer(limit)}`);
    },

    countAuditByDay: (type, fromMs) =>
      countByDay(db, audit.atMs, sql`${audit.type} = ${type} and ${audit.atMs} >= ${fromMs}`),

    deleteAuditBefore: (beforeMs) => db.deleteAll(audit, lt(audit.atMs, beforeMs)),
  };
}
