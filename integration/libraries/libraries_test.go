package libraries_test

import (
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
)

func TestLibraries(t *testing.T) {
	testutil.Sweep(t)
	root := testutil.Module(t, "example.com/app", "integration")
	request := func(out, from string, types ...string) generator.Request {
		return generator.Request{Dir: root, From: from, Types: types, Out: out, Kinds: testutil.Kinds(), Cache: []string{"*"}}
	}
	testutil.Generate(t,
		request("redis/out.go", "github.com/redis/go-redis/v9", "Cmdable"),
		request("pgx/out.go", "github.com/jackc/pgx/v5", "Tx"),
		request("s3/out.go", "github.com/aws/aws-sdk-go-v2/service/s3", "Client"),
		request("health/out.go", "google.golang.org/grpc/health/grpc_health_v1", "HealthClient", "HealthServer"),
	)
	testutil.Write(t, root, map[string]string{"health/health_test.go": testutil.Read(t, "testdata/health_test.go")})
	testutil.Go(t, root, "vet", "./...")
	testutil.Go(t, root, "test", "-race", "./health")

	// Each kind must have seen what is unsafe about these methods.
	for file, reasons := range map[string][]string{
		"s3/out.go": {
			"PutObject passes straight through: params holds a reader in Body, which the first attempt uses up.",
			"GetObject passes straight through: its result holds a reader in Body, which cancelling",
			"GetObjectTaggingTimeout time.Duration",
		},
		"pgx/out.go": {
			"Begin passes straight through: its result is a transaction",
			"Query passes straight through: its result is an iterator",
			"QueryRow passes straight through: its result is a row",
			"CopyFrom passes straight through: rowSrc is an iterator",
			"ExecTimeout time.Duration",
		},
		"health/out.go": {"Watch passes straight through: its result is a stream", "Watch passes straight through: arg1 is a stream", "CheckTimeout time.Duration"},
		"redis/out.go":  {" GetTimeout time.Duration"},
	} {
		text := strings.Join(strings.Fields(strings.ReplaceAll(testutil.Read(t, root, file), "//", "")), " ")
		for _, reason := range reasons {
			if !strings.Contains(text, reason) {
				t.Errorf("%s lacks %q", file, reason)
			}
		}
	}
}
