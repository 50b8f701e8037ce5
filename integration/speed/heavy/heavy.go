// Package heavy has an interface that names the types of four large libraries.
package heavy

import (
	"context"

	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/jackc/pgx/v5"
	"github.com/redis/go-redis/v9"
	"google.golang.org/grpc"
)

// Store is what the generators are timed on.
type Store interface {
	Upload(ctx context.Context, input *s3.PutObjectInput, options ...func(*s3.Options)) (*s3.PutObjectOutput, error)
	Cached(ctx context.Context, client redis.Cmdable, key string) *redis.StringCmd
	Dial(ctx context.Context, options ...grpc.DialOption) (*grpc.ClientConn, error)
	Query(ctx context.Context, tx pgx.Tx, sql string) (pgx.Rows, error)
}
