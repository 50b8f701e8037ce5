edition: 2
with: [recover, otel, prometheus, stats, log, hooks, validate, cache, retry, ratelimit, bulkhead, breaker, timeout]
cache: GetBalance
invalidate: [AddToBalance, Deposit]
entity: [account=id, account=arg.Account]
strict: true
