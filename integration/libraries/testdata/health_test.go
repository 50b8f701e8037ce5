package health

import (
	"log/slog"
	"net"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/health"
	pb "google.golang.org/grpc/health/grpc_health_v1"
)

// This runs beside the decorators that TestLibraries generates.
func TestOverLoopback(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	var stats HealthServerWithStats
	server := grpc.NewServer()
	pb.RegisterHealthServer(server, ChainHealthServer(health.NewServer(), stats.Wrap, HealthServerWithRecover{}.Wrap))
	go server.Serve(listener)
	defer server.Stop()

	conn, err := grpc.NewClient("passthrough:///"+listener.Addr().String(), grpc.WithNoProxy(), grpc.WithTransportCredentials(insecure.NewCredentials()))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	var log strings.Builder
	client := ChainHealthClient(pb.NewHealthClient(conn),
		HealthClientWithLog{Logger: slog.New(slog.NewTextHandler(&log, nil))}.Wrap,
		HealthClientWithTimeout{Timeout: time.Minute}.Wrap)

	if _, err := client.Check(t.Context(), &pb.HealthCheckRequest{}); err != nil {
		t.Fatal(err)
	}
	stream, err := client.Watch(t.Context(), &pb.HealthCheckRequest{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := stream.Recv(); err != nil {
		t.Errorf("the stream did not outlive the call: %v", err)
	}
	if calls := stats.Snapshot()["Check"].Calls; calls != 1 || !strings.Contains(log.String(), "results.result0.status=SERVING") {
		t.Errorf("%d calls, and the log:\n%s", calls, log.String())
	}
}
