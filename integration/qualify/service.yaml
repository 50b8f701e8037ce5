# The rules name methods without their package, with and without --qualify.
edition: 2
with: [log, hooks, otel, prometheus, stats, record, cache, retry]
table: true
follow: database/sql/driver.Tx
stream: Service.Open
cache: Service.Get
invalidate: Service.Put
skip: [hooks:Tx.Rollback, record:Open, record:Begin]
