from: google.golang.org/grpc/interop/grpc_testing
with: [log, hooks, stats, tree, otel, prometheus, intercept, retry, timeout, ratelimit, breaker, recover, validate, fallback, pool]
stream: "*Call"
