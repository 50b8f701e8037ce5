edition: 2
with: [log, stats, timeout, retry, breaker, bulkhead, cache, lock, fallback, pool]
cache: Get
invalidate: Put
