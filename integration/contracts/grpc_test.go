package contracts_test

import (
	"context"
	"io"
	"log/slog"
	"net"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	pb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"

	. "github.com/decogen/decogen/integration/contracts"
)

// reporter sends two reports, and then ends with its code.
type reporter struct {
	pb.UnimplementedHealthServer
	code codes.Code
}

func (r reporter) Check(context.Context, *pb.HealthCheckRequest) (*pb.HealthCheckResponse, error) {
	return &pb.HealthCheckResponse{Status: pb.HealthCheckResponse_SERVING}, status.Error(r.code, "as asked")
}

func (r reporter) Watch(_ *pb.HealthCheckRequest, stream pb.Health_WatchServer) error {
	for _, state := range []pb.HealthCheckResponse_ServingStatus{pb.HealthCheckResponse_SERVING, pb.HealthCheckResponse_NOT_SERVING} {
		if err := stream.Send(&pb.HealthCheckResponse{Status: state}); err != nil {
			return err
		}
	}
	return status.Error(r.code, "as asked")
}

func dial(t *testing.T, health pb.HealthServer) pb.HealthClient {
	listener, server := must(net.Listen("tcp", "127.0.0.1:0"))(t), grpc.NewServer()
	pb.RegisterHealthServer(server, health)
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(server.Stop)
	conn := must(grpc.NewClient("passthrough:///"+listener.Addr().String(), grpc.WithNoProxy(), grpc.WithTransportCredentials(insecure.NewCredentials())))(t)
	t.Cleanup(func() { _ = conn.Close() })
	return pb.NewHealthClient(conn)
}

// reports receives a stream to its end.
func reports(t *testing.T, client pb.HealthClient) (got []string, err error) {
	stream := must(client.Watch(t.Context(), &pb.HealthCheckRequest{}))(t)
	for {
		report, err := stream.Recv()
		if err != nil {
			return got, err
		}
		got = append(got, report.GetStatus().String())
	}
}

func TestServerStream(t *testing.T) {
	throughEach(t, func(t *testing.T, wrap wrapper[pb.HealthServer]) {
		for _, code := range []codes.Code{codes.OK, codes.Unavailable} {
			got, err := reports(t, dial(t, wrap(reporter{code: code}, func() pb.HealthServer { return reporter{code: code} })))
			equal(t, got, []string{"SERVING", "NOT_SERVING"})
			if code == codes.OK {
				equal(t, err, io.EOF)
			} else {
				equal(t, status.Code(err), code)
			}
		}
	}, &HealthServerWithRecover{}, &HealthServerWithOTel{}, &HealthServerWithPrometheus{}, &HealthServerWithStats{}, &HealthServerWithLog{},
		&HealthServerWithTree{}, &HealthServerWithRecord{}, &HealthServerWithHooks{}, &HealthServerWithIntercept{}, &HealthServerWithValidate{},
		&HealthServerWithFallback{}, &HealthServerWithRetry{}, &HealthServerWithRateLimit{}, &HealthServerWithBreaker{},
		&HealthServerWithTimeout{}, &HealthServerWithPool{}, &HealthServerWithLock{})
}

func TestAClientStreamIsWatchedToItsEnd(t *testing.T) {
	for code, failures := range map[codes.Code]int64{codes.OK: 0, codes.Unavailable: 1} {
		var out strings.Builder
		var stats HealthClientWithStats
		got, _ := reports(t, ChainHealthClient(dial(t, reporter{code: code}), stats.Wrap,
			HealthClientWithLog{Logger: slog.New(slog.NewTextHandler(&out, nil))}.Wrap, HealthClientWithTimeout{Timeout: time.Minute}.Wrap))
		equal(t, len(got), 2)
		stream := stats.Snapshot()["Watch.stream"]
		equal(t, [3]int64{stream.Calls, stream.Errors, stream.InFlight}, [3]int64{1, failures, 0})
		_, record, _ := strings.Cut(out.String(), "msg=HealthClient.Watch.stream ")
		equal(t, strings.Contains(record, "results.items=2 "), true)
	}
}

func TestFallbackGivesTheCodeOfTheLastAnswer(t *testing.T) {
	client := HealthClientWithFallback{Fallback: dial(t, reporter{code: codes.NotFound})}.Wrap(dial(t, reporter{code: codes.Unavailable}))
	_, err := client.Check(t.Context(), &pb.HealthCheckRequest{})
	equal(t, status.Code(err), codes.NotFound)
	is(t, err, status.Error(codes.Unavailable, "as asked"))
}
