/**
 * Publish and subscribe on Redis or Valkey. Nothing here is for users to call: the stack finds {@link RedisProvider} by a
 * URI's scheme. Numbering messages, and connecting again, are the stack's work.
 */
@NullMarked
package eo.redis;

import org.jspecify.annotations.NullMarked;
