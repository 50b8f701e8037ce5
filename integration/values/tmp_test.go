package values
import (
_ "k8s.io/api/core/v1"
_ "go.mongodb.org/mongo-driver/v2/bson"
_ "golang.org/x/oauth2"
_ "github.com/sashabaranov/go-openai"
_ "golang.org/x/net/nettest"
_ "github.com/rs/zerolog"
_ "go.uber.org/zap/exp/zapslog"
_ "modernc.org/sqlite"
_ "github.com/cenkalti/backoff/v7"
_ "github.com/cenkalti/backoff/v6"
_ "google.golang.org/grpc/health"
_ "github.com/decogen/decogen/integration/speed/heavy"
)
