// Package contracts holds real interfaces under every kind that applies to them,
// so that their own contract suites can be run through the decorators.
package contracts

import (
	"io"
	"net/http"
)

// File has a position.
//
//go:generate go tool decogen --with log,hooks,stats,tree,record,otel,prometheus,intercept,retry,timeout,ratelimit,breaker,cache,recover,lock,validate,fallback,pool --cache Read*
type File interface {
	io.ReadWriteSeeker
	io.ReaderAt
	io.Closer
}

// Walker calls back.
//
//go:generate go tool decogen --with retry,timeout,ratelimit,breaker,cache,recover,lock,validate,fallback,pool --cache *
type Walker interface {
	Walk(visit func(item byte) error) error
}

// Endpoint is a handler that can fail, as web frameworks have them.
//
//go:generate go tool decogen --with log,hooks,stats,tree,record,otel,prometheus,intercept,retry,timeout,ratelimit,breaker,recover,lock,validate,fallback,pool
type Endpoint interface {
	Serve(w http.ResponseWriter, r *http.Request) error
}

// Writer embeds a ResponseWriter.
//
//go:generate go tool decogen --with stats,hooks
type Writer interface {
	http.ResponseWriter
	Status() int
}

//go:generate go tool decogen --from io/fs --type FS --with log,hooks,stats,tree,record,otel,prometheus,intercept,retry,timeout,ratelimit,breaker,cache,recover,lock,validate,fallback,pool --cache Stat,ReadDir --follow io/fs.File --optional io/fs.StatFS,io/fs.ReadDirFS,File:io/fs.ReadDirFile,File:io.Seeker,File:io.ReaderAt
//go:generate go tool decogen --from net --type Conn --with log,hooks,stats,tree,record,otel,prometheus,intercept,retry,timeout,ratelimit,bulkhead,breaker,cache,recover,lock,validate,fallback,pool --cache Read,*Addr
//go:generate go tool decogen --from net --type Listener --with log,stats,retry,lock --follow net.Conn
//go:generate go tool decogen --from net/http --type RoundTripper --with log,stats,otel,retry,timeout,ratelimit,breaker --stream RoundTrip
//go:generate go tool decogen --from database/sql/driver --type Connector --with log,hooks,stats,tree,otel,prometheus,intercept,retry,timeout,ratelimit,breaker,recover,lock,validate --follow Conn,Tx,Rows --optional Conn:database/sql/driver.ExecerContext,Conn:database/sql/driver.QueryerContext,Conn:database/sql/driver.NamedValueChecker
//go:generate go tool decogen --from google.golang.org/grpc/health/grpc_health_v1 --type HealthServer --with log,hooks,stats,tree,record,otel,prometheus,intercept,retry,timeout,ratelimit,breaker,recover,lock,validate,fallback,pool
//go:generate go tool decogen --from google.golang.org/grpc/health/grpc_health_v1 --type HealthClient --with log,stats,timeout,fallback --stream Watch

//go:generate go tool decogen --config grpc.yaml --type TestServiceClient --force breaker:*Call.stream
//go:generate go tool decogen --config grpc.yaml --type TestServiceServer
//go:generate go tool decogen --from database/sql/driver --type QueryerContext --with log,stats,otel,timeout --stream QueryContext --optional Rows:RowsNextResultSet
