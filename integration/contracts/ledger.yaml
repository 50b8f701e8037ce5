with: [log, hooks, stats, otel, intercept, retry, timeout, ratelimit, breaker, cache, recover, lock, fallback, pool]
cache: Get*
invalidate: Add*
