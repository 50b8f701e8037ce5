package values_test

import (
	"database/sql"
	"encoding/json"
	"errors"
	"io/fs"
	"math/big"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/redis/go-redis/v9"
	"github.com/sashabaranov/go-openai"
	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
	"golang.org/x/oauth2"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/descriptorpb"
	"google.golang.org/protobuf/types/dynamicpb"
	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/structpb"
	"google.golang.org/protobuf/types/known/timestamppb"
	"google.golang.org/protobuf/types/known/wrapperspb"
	core "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	meta "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/intstr"

	. "github.com/decogen/decogen/integration/values"
	"github.com/decogen/decogen/integration/values/internal/orders"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var when = time.Date(2026, 3, 4, 5, 6, 7, 0, time.UTC)

// dynamic is an order that has no Go type of its own.
func dynamic() proto.Message {
	file := must(protodesc.NewFile(&descriptorpb.FileDescriptorProto{Name: new("d.proto"), MessageType: []*descriptorpb.DescriptorProto{{
		Name: new("D"), Field: []*descriptorpb.FieldDescriptorProto{
			{Name: new("city"), Number: new(int32(1)), Type: descriptorpb.FieldDescriptorProto_TYPE_STRING.Enum()},
			{Name: new("memo"), Number: new(int32(2)), Type: descriptorpb.FieldDescriptorProto_TYPE_STRING.Enum(), Options: &descriptorpb.FieldOptions{DebugRedact: new(true)}},
		}}}}, nil))
	m := dynamicpb.NewMessage(file.Messages().Get(0))
	m.Set(m.Descriptor().Fields().Get(0), protoreflect.ValueOfString("Oslo"))
	m.Set(m.Descriptor().Fields().Get(1), protoreflect.ValueOfString(secret))
	return m
}

func TestRealValues(t *testing.T) {
	request := httptest.NewRequest(http.MethodPost, "https://api.example.com/v1/orders?page=2&sig="+secret, strings.NewReader(secret))
	request.SetBasicAuth("ann", secret)
	request.Header.Set("X-Api-Key", secret)
	request.Header.Set("Accept", "text/csv")
	failed := redis.NewStringCmd(t.Context(), "auth", secret)
	failed.SetErr(errors.New("WRONGPASS"))
	var numeric pgtype.Numeric
	numeric.Int, numeric.Exp, numeric.Valid = big.NewInt(1250), -2, true

	for name, c := range map[string]struct {
		value any
		shown string
	}{
		"protobuf": {&orders.Order{Id: "o-1", Memo: secret, State: orders.State_PAID, Items: []*orders.Item{{Sku: "sku-9"}}, Labels: map[string]string{"api_key": secret, "zone": "eu"},
			Placed: timestamppb.New(when), Payment: &orders.Order_Voucher{Voucher: "v-7"}}, "o-1 PAID sku-9 zone voucher v-7 !quantity !sizeCache !Payment"},
		"protobuf oneof":    {&orders.Order{Payment: &orders.Order_Iban{Iban: secret}}, "iban !labels"},
		"protobuf opaque":   {orders.Receipt_builder{Number: new("r-5"), Memo: new(secret), Lines: []string{"tea"}}.Build(), "number r-5 tea !xxx_hidden !total"},
		"protobuf dynamic":  {dynamic(), "city Oslo"},
		"structpb":          {must(structpb.NewStruct(map[string]any{"password": secret, "n": 12.5, "list": []any{"a1", nil}})), "12.5 a1 !Kind !fields !number_value"},
		"wrapperspb":        {[]any{wrapperspb.String("w1"), durationpb.New(0)}, "w1 !seconds"},
		"grpc status":       {status.New(codes.NotFound, "no such order"), "NotFound such"},
		"grpc metadata":     {metadata.Pairs("authorization", "Bearer "+secret, "x-request-id", "r-1"), "r-1"},
		"aws credentials":   {aws.Credentials{AccessKeyID: secret, SecretAccessKey: secret, SessionToken: secret}, ""},
		"aws input":         {&s3.PutObjectInput{Bucket: new("photos"), Key: new("a.jpg"), SSECustomerKey: new(secret), Body: strings.NewReader(secret)}, "photos a.jpg"},
		"aws cursor":        {&s3.ListObjectsV2Input{ContinuationToken: new("c-2")}, "c-2"},
		"presigned URL":     {"https://b.s3.amazonaws.com/a?X-Amz-Credential=" + secret + "&X-Amz-Expires=900&X-Amz-Signature=" + secret, "X-Amz-Expires=900"},
		"kubernetes secret": {&core.Secret{ObjectMeta: meta.ObjectMeta{Name: "db"}, StringData: map[string]string{"url": secret}}, ""},
		"kubernetes env": {core.Container{Name: "web", Env: []core.EnvVar{{Name: "DB_PASSWORD", Value: secret}, {Name: "REGION", Value: "eu-1"}},
			Args: []string{"--token", secret, "--api-key=" + secret, "--port=80"}}, "web DB_PASSWORD eu-1 --port=80 !lifecycle"},
		"kubernetes reference": {core.SecretReference{Name: "tls-cert"}, "tls-cert"},
		"kubernetes scalars":   {[]any{resource.MustParse("1500Mi"), intstr.FromString("http-port"), meta.NewTime(when)}, "1500Mi http-port 2026 !Format !StrVal"},
		"pgx config":           {must(pgconn.ParseConfig("postgres://ann:" + secret + "@db.example.com/shop")), "db.example.com shop"},
		"pgx arguments":        {pgx.NamedArgs{"password": secret, "name": "ann"}, "ann"},
		"pgx scalars":          {[]any{pgtype.UUID{Bytes: [16]byte{0xab}, Valid: true}, numeric, pgtype.Text{String: "t1", Valid: true}}, "ab000000-0000 12.50 t1 !Valid"},
		"sql":                  {[]any{sql.Named("password", secret), sql.NullString{String: "s1", Valid: true}}, "s1 !Valid"},
		"mysql DSN":            {"ann:" + secret + "@tcp(db:3306)/shop", "tcp(db:3306)"},
		"redis options":        {&redis.Options{Addr: "cache:6379", Password: secret}, "cache:6379"},
		"redis result":         {failed, "WRONGPASS"},
		"mongo document":       {bson.D{{Key: "password", Value: secret}, {Key: "name", Value: "ann"}}, "ann"},
		"mongo raw":            {bson.Raw(must(bson.Marshal(bson.M{"password": secret}))), ""},
		"mongo id":             {bson.ObjectID{0xab}, "ab0000000000000000000000"},
		"mongo options":        {options.Credential{Username: "ann", Password: secret}, ""},
		"oauth config":         {&oauth2.Config{ClientID: "app-1", ClientSecret: secret}, "app-1"},
		"oauth token":          {&oauth2.Token{AccessToken: secret, RefreshToken: secret}, ""},
		"oauth form":           {url.Values{"grant_type": {"refresh"}, "client_secret": {secret}}, "refresh"},
		"llm request":          {openai.ChatCompletionRequest{Model: "m-1", MaxCompletionTokens: 4096, Messages: []openai.ChatCompletionMessage{{Role: "user", Content: "hello"}}}, "m-1 4096 hello !temperature"},
		"llm usage":            {openai.Usage{PromptTokens: 311, TotalTokens: 478}, "311 478"},
		"llm config":           {openai.DefaultConfig(secret), "api.openai.com"},
		"request":              {request, "POST /v1/orders page=2 text/csv !TLS !" + strings.TrimPrefix(request.Header.Get("Authorization"), "Basic ")},
		"file":                 {must(fs.Stat(fstest.MapFS{"a.txt": {Data: make([]byte, 321), Mode: 0o640}}, "a.txt")), "a.txt 321 -rw-r-----"},
		"raw JSON":             {json.RawMessage(`{"user":{"name":"ann","otp":"` + secret + `"}}`), "ann"},
		"a run-time name":      {[]any{map[string]string{"tenant": secret}, "/p?tenant=" + secret, struct{ Tenant string }{secret}}, ""},
	} {
		alike(t, c.value)
		for handler := range handlers {
			t.Run(name+"/"+handler, func(t *testing.T) {
				shows(t, record(handler, SinkWithLog{}, c.value, nil), append(strings.Fields(c.shown), "Sink.Take", "!panicked", "!ERROR")...)
			})
		}
	}
}

func TestAnHTTPSRoundTripIsShort(t *testing.T) {
	server := httptest.NewTLSServer(http.NotFoundHandler())
	defer server.Close()
	response := must(server.Client().Get(server.URL + "/orders"))
	defer response.Body.Close()
	text := record("json", SinkWithLog{}, []any{response.Request, response}, nil)
	shows(t, text, "/orders", "404 Not Found", "Content-Type")
	if t.Log(len(text), "bytes"); len(text) >= 2500 {
		t.Error(text)
	}
}
