package contracts_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"regexp"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	pb "google.golang.org/grpc/interop/grpc_testing"
	"google.golang.org/grpc/status"
	"google.golang.org/grpc/test/bufconn"

	. "github.com/decogen/decogen/integration/contracts"
)

// A witness holds the records and spans of one stack.
type witness struct {
	mu    sync.Mutex
	log   strings.Builder
	spans *tracetest.SpanRecorder
}

func (w *witness) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.log.Write(p)
}

func witnessed[T any](base T, kinds ...kind[T]) (T, *witness) {
	w, options := &witness{spans: tracetest.NewSpanRecorder()}, settings(func() T { return base })
	options["Logger"], options["TracerProvider"] = fixed(slog.New(slog.NewTextHandler(w, nil))), fixed(sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(w.spans)))
	options["Attempts"], options["When"] = fixed(1), fixed(func(error) bool { return false })
	decorated, _ := stackWith(base, options, kinds...)
	return decorated, w
}

// records returns the level and count of each record of a method, and checks that no span is open.
func (w *witness) records(t *testing.T, method string) (found []string) {
	t.Helper()
	w.mu.Lock()
	defer w.mu.Unlock()
	equal(t, len(w.spans.Ended()), len(w.spans.Started()))
	for _, match := range regexp.MustCompile(`level=(\w+) msg=\w+\.`+method+` (?:.*results.items=(\d+))?`).FindAllStringSubmatch(w.log.String(), -1) {
		found = append(found, strings.TrimSpace(match[1]+" "+match[2]))
	}
	return found
}

// service exchanges two messages in each call, and then ends as it is told to.
type service struct {
	pb.UnimplementedTestServiceServer
	t       *testing.T
	outcome string
}

func (s service) end(ctx context.Context) error {
	if !trace.SpanContextFromContext(ctx).IsValid() {
		s.t.Error("the handler's context lacks the call's span")
	}
	switch s.outcome {
	case "finished":
		return nil
	case "failed":
		return status.Error(codes.DataLoss, "as asked")
	}
	<-ctx.Done()
	return ctx.Err()
}

func (s service) UnaryCall(ctx context.Context, _ *pb.SimpleRequest) (*pb.SimpleResponse, error) {
	return &pb.SimpleResponse{}, s.end(ctx)
}

func (s service) StreamingOutputCall(_ *pb.StreamingOutputCallRequest, stream pb.TestService_StreamingOutputCallServer) error {
	return errors.Join(stream.Send(&pb.StreamingOutputCallResponse{}), stream.Send(&pb.StreamingOutputCallResponse{}), s.end(stream.Context()))
}

func (s service) StreamingInputCall(stream pb.TestService_StreamingInputCallServer) error {
	for _, err := stream.Recv(); err == nil; _, err = stream.Recv() {
		continue
	}
	if err := s.end(stream.Context()); err != nil {
		return err
	}
	return stream.SendAndClose(&pb.StreamingInputCallResponse{})
}

func (s service) FullDuplexCall(stream pb.TestService_FullDuplexCallServer) error {
	for _, err := stream.Recv(); err == nil; _, err = stream.Recv() {
		_ = stream.Send(&pb.StreamingOutputCallResponse{}) // the client counts them
	}
	return s.end(stream.Context())
}

// calls holds the four kinds of call. Each exchanges its messages, and returns the function that awaits the end.
var calls = map[string]func(*testing.T, context.Context, pb.TestServiceClient) func() error{
	"UnaryCall": func(_ *testing.T, ctx context.Context, c pb.TestServiceClient) func() error {
		ended := make(chan error, 1)
		go func() {
			_, err := c.UnaryCall(ctx, &pb.SimpleRequest{})
			ended <- err
		}()
		return func() error { return <-ended }
	},
	"StreamingOutputCall": func(t *testing.T, ctx context.Context, c pb.TestServiceClient) func() error {
		stream := must(c.StreamingOutputCall(ctx, &pb.StreamingOutputCallRequest{}))(t)
		must(stream.Recv())(t)
		must(stream.Recv())(t)
		return func() error { return last(stream.Recv()) }
	},
	"StreamingInputCall": func(t *testing.T, ctx context.Context, c pb.TestServiceClient) func() error {
		stream := must(c.StreamingInputCall(ctx))(t)
		is(t, errors.Join(stream.Send(&pb.StreamingInputCallRequest{}), stream.Send(&pb.StreamingInputCallRequest{})), nil)
		return func() error { return last(stream.CloseAndRecv()) }
	},
	"FullDuplexCall": func(t *testing.T, ctx context.Context, c pb.TestServiceClient) func() error {
		stream := must(c.FullDuplexCall(ctx))(t)
		is(t, errors.Join(stream.Send(&pb.StreamingOutputCallRequest{}), stream.Send(&pb.StreamingOutputCallRequest{}), stream.CloseSend()), nil)
		must(stream.Recv())(t)
		must(stream.Recv())(t)
		return func() error { return last(stream.Recv()) }
	},
}

func last[T any](_ T, err error) error {
	if err == io.EOF { //nolint:errorlint // gRPC's contract is ==
		return nil
	}
	return err
}

func inMemory(t *testing.T, s pb.TestServiceServer) pb.TestServiceClient {
	listener, server := bufconn.Listen(1<<16), grpc.NewServer()
	pb.RegisterTestServiceServer(server, s)
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(server.Stop)
	conn := must(grpc.NewClient("passthrough:///memory", grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return listener.DialContext(ctx) })))(t)
	t.Cleanup(func() { _ = conn.Close() })
	return pb.NewTestServiceClient(conn)
}

func TestEachKindOfGRPCCallEndsOnce(t *testing.T) {
	for method, start := range calls {
		for outcome, code := range map[string]codes.Code{"finished": codes.OK, "failed": codes.DataLoss, "cancelled": codes.Canceled, "timed out": codes.DeadlineExceeded} {
			t.Run(method+"/"+outcome, func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) { // which fails if a goroutine is left
					var served TestServiceServerWithStats
					var called TestServiceClientWithStats
					server, serverSide := witnessed[pb.TestServiceServer](service{t: t, outcome: outcome},
						&TestServiceServerWithRecover{}, &TestServiceServerWithOTel{}, &TestServiceServerWithPrometheus{}, &TestServiceServerWithLog{}, &TestServiceServerWithTree{},
						&TestServiceServerWithHooks{}, &TestServiceServerWithIntercept{}, &TestServiceServerWithValidate{}, &TestServiceServerWithFallback{},
						&TestServiceServerWithRetry{}, &TestServiceServerWithRateLimit{}, &TestServiceServerWithBreaker{}, &TestServiceServerWithTimeout{}, &TestServiceServerWithPool{})
					client, clientSide := witnessed(inMemory(t, served.Wrap(server)),
						&TestServiceClientWithRecover{}, &TestServiceClientWithOTel{}, &TestServiceClientWithPrometheus{}, &TestServiceClientWithLog{}, &TestServiceClientWithTree{},
						&TestServiceClientWithHooks{}, &TestServiceClientWithIntercept{}, &TestServiceClientWithValidate{}, &TestServiceClientWithFallback{},
						&TestServiceClientWithRetry{}, &TestServiceClientWithRateLimit{}, &TestServiceClientWithBreaker{}, &TestServiceClientWithTimeout{}, &TestServiceClientWithPool{})
					ctx, cancel := context.WithCancel(t.Context())
					defer cancel()
					await, level := start(t, ctx, called.Wrap(client)), map[bool]string{true: "INFO", false: "ERROR"}[code == codes.OK]
					if synctest.Wait(); code == codes.Canceled {
						cancel()
					}
					// A stream that is cancelled is just left.
					if stream := method != "UnaryCall"; !stream || code != codes.Canceled {
						equal(t, status.Code(await()), code)
					}
					time.Sleep(time.Second)
					key, want := method, level
					if method != "UnaryCall" {
						key, want = method+".stream", map[bool]string{true: "INFO", false: level}[code == codes.Canceled]+" 2"
					}
					equal(t, clientSide.records(t, key), []string{want})
					equal(t, serverSide.records(t, method), []string{level})
					equal(t, fmt.Sprint(called.Snapshot()[key].Calls, called.Snapshot()[key].InFlight, served.Snapshot()[method].Calls, served.Snapshot()[method].InFlight), "1 0 1 0")
				})
			})
		}
	}
}

// procedure is a driver for one QueryerContext.
type procedure struct {
	driver.Conn
	driver.QueryerContext
}

func (p procedure) Connect(context.Context) (driver.Conn, error) { return p, nil }
func (procedure) Driver() driver.Driver                          { return nil }
func (procedure) Close() error                                   { return nil }

// resultSets answers a query with itself. Its last set ends with last.
type resultSets struct {
	ctx  context.Context
	left []int
	last error
}

func (r *resultSets) QueryContext(ctx context.Context, _ string, _ []driver.NamedValue) (driver.Rows, error) {
	r.ctx = ctx
	return r, nil
}

func (*resultSets) Columns() []string        { return []string{"n"} }
func (*resultSets) Close() error             { return nil }
func (r *resultSets) HasNextResultSet() bool { return len(r.left) > 1 }
func (r *resultSets) NextResultSet() error   { r.left = r.left[1:]; return nil }

func (r *resultSets) Next(dest []driver.Value) error {
	switch r.left[0]--; {
	case r.left[0] >= 0:
		dest[0] = int64(1)
		return r.ctx.Err()
	case len(r.left) > 1:
		return io.EOF
	}
	return r.last
}

func TestRowsLastThroughTheirResultSets(t *testing.T) {
	for last, want := range map[error]string{io.EOF: "INFO 5", errBroken: "ERROR 5"} {
		base := &resultSets{left: []int{2, 3}, last: last}
		queryer, seen := witnessed[driver.QueryerContext](base, &QueryerContextWithOTel{}, &QueryerContextWithLog{}, &QueryerContextWithTimeout{})
		db := sql.OpenDB(procedure{QueryerContext: queryer})
		rows, read := must(db.QueryContext(t.Context(), "call report()"))(t), 0
		for more := true; more; more = rows.NextResultSet() {
			for rows.Next() {
				read++
			}
		}
		equal(t, fmt.Sprint(read, errors.Is(rows.Err(), last)), fmt.Sprint(5, errors.Is(last, errBroken)))
		is(t, errors.Join(rows.Close(), db.Close()), nil)
		equal(t, seen.records(t, "QueryContext.stream"), []string{want})
		is(t, base.ctx.Err(), context.Canceled)
	}
}
