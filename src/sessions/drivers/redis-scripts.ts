/**
 * A session is a hash, with a field for each value that can change, so that a renewal never overwrites data.
 * A user's sessions are listed in a sorted set, by the time at which their keys go.
 */

/** KEYS: the session, and its user's list if it has a user. ARGV: token hash, now, lifetime, fields and values. */
const WRITE = `
redis.call("HSET", KEYS[1], unpack(ARGV, 4))
local lifetime = tonumber(ARGV[3])
if not lifetime then return 1 end
redis.call("PEXPIRE", KEYS[1], ARGV[3])
if not KEYS[2] then return 1 end
redis.call("ZREMRANGEBYSCORE", KEYS[2], "-inf", ARGV[2])
redis.call("ZADD", KEYS[2], ARGV[2] + lifetime, ARGV[1])
if redis.call("PTTL", KEYS[2]) < lifetime then redis.call("PEXPIRE", KEYS[2], ARGV[3]) end
return 1`;

export const CREATE = WRITE;

export const UPDATE = `if redis.call("EXISTS", KEYS[1]) == 0 then return 0 end${WRITE}`;

/** KEYS: as for writing. ARGV: token hash. */
export const DELETE = `
if KEYS[2] then redis.call("ZREM", KEYS[2], ARGV[1]) end
return redis.call("DEL", KEYS[1])`;

/** KEYS: the user's list. ARGV: the start of a session's key, then the fields to read. */
export const LIST = `
local sessions = {}
for index, hash in ipairs(redis.call("ZRANGE", KEYS[1], 0, -1)) do
  sessions[index] = redis.call("HMGET", ARGV[1] .. hash, unpack(ARGV, 2))
end
return sessions`;

/** KEYS: the user's list. ARGV: the start of a session's key. */
export const DELETE_ALL = `
for _, hash in ipairs(redis.call("ZRANGE", KEYS[1], 0, -1)) do redis.call("DEL", ARGV[1] .. hash) end
return redis.call("DEL", KEYS[1])`;

/** KEYS: the counter. ARGV: now, the end of a window that opens now, its length. */
export const COUNT_HIT = `
local ends = redis.call("HGET", KEYS[1], "ends")
if ends and tonumber(ends) > tonumber(ARGV[1]) then return { redis.call("HINCRBY", KEYS[1], "count", 1), ends } end
redis.call("HSET", KEYS[1], "count", 1, "ends", ARGV[2])
redis.call("PEXPIRE", KEYS[1], ARGV[3])
return { 1, ARGV[2] }`;
