/** Carries word of commits between servers, through Redis or Valkey. */
module eo.redis {
    requires eo.access;
    requires redis.clients.jedis;

    provides eo.access.EOChangeTransport.Provider with
            eo.redis.RedisProvider;
}
