package values_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/url"
	"reflect"
	"strings"
	"testing"

	. "github.com/decogen/decogen/integration/values"
)

// A planter hides the secret in values and texts, where a rule should find it.
type planter struct{ *rand.Rand }

func pick[T any](p planter, choices ...T) T { return choices[p.IntN(len(choices))] }

func (p planter) name() string {
	return pick(p, "password", "dbPassword", "PGPASSWORD", "api_key", "X-Api-Key", "client_secret", "accessToken", "otp", "cvv", "hmacKey", "db.pass")
}

func (p planter) text() string {
	name := p.name()
	planted := fmt.Sprintf(pick(p, "%s=%s", "a=1&%s=%s&b=2", "host=db %s='%s x' port=5", "Server=db;%s=%s;Port=1", "--%s=%s", "--%s %s",
		`{"%s":"%s"}`, `{"a":{"%s": "%s"}}`, `"{\"%s\":\"%s\"}"`, "\n%s: %s\n", "<%s>%s</x>", "https://h/p?%s=%s#f", "{%s:%s ID:1}",
		"%.0spostgres://ann:%s@db/x", "%.0sann:%s@tcp(db)/x", "%.0sBearer %s", "%.0seyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.%s",
		"%.0s-----BEGIN EC PRIVATE KEY-----\n%s\n-----END EC PRIVATE KEY-----"), name, secret)
	prose := func() string {
		return strings.Repeat(pick(p, "", "cannot connect: ", "é ", "x=1 ", "see http://h/a "), pick(p, 1, 1, 3, 70, 255))
	}
	return prose() + planted + " " + prose()
}

func (p planter) leaf() any {
	switch name := p.name(); p.IntN(8) {
	case 0:
		return map[string]string{name: secret}
	case 1:
		return struct{ Name, Value string }{name, secret}
	case 2:
		return []any{"id", 1, name, secret}
	case 3:
		return url.Values{name: {secret}}
	case 4:
		return json.RawMessage(must(json.Marshal(map[string]string{name: secret})))
	case 5:
		tag := pick[reflect.StructTag](p, `sensitive:"true"`, `redact:""`, `masq:"secret"`, `datapolicy:"token"`, reflect.StructTag(`json:"`+name+`"`))
		v := reflect.New(reflect.StructOf([]reflect.StructField{{Name: "Memo", Type: reflect.TypeFor[string](), Tag: tag}})).Elem()
		v.Field(0).SetString(secret)
		return v.Interface()
	}
	return p.text()
}

// nest puts value within another, which has its type or holds it as any.
func (p planter) nest(value any) any {
	v := reflect.ValueOf(value)
	switch p.IntN(7) {
	case 0:
		list := reflect.MakeSlice(reflect.SliceOf(v.Type()), 3, 3)
		list.Index(p.IntN(3)).Set(v)
		return list.Interface()
	case 1:
		pointer := reflect.New(v.Type())
		pointer.Elem().Set(v)
		return pointer.Interface()
	case 2, 3:
		outer := reflect.New(reflect.StructOf([]reflect.StructField{{Name: "ID", Type: reflect.TypeFor[int]()}, {Name: "Inner", Type: v.Type()}})).Elem()
		outer.Field(1).Set(v)
		return outer.Interface()
	case 4:
		return map[string]any{"a": 1, "inner": value}
	case 5:
		return slog.Any("inner", value)
	}
	return []any{nil, value}
}

func TestAPlantedSecretIsNeverFound(t *testing.T) {
	for seed := range uint64(1500) {
		p := planter{rand.New(rand.NewPCG(seed, 2))}
		value := p.leaf()
		for range p.IntN(7) {
			value = p.nest(value)
		}
		text := record(pick(p, "json", "text", "zap", "zerolog"), SinkWithLog{}, value, errors.New(p.text()))
		if i := strings.Index(text, secret[:6]); i >= 0 {
			t.Fatalf("seed %d: ...%.200s", seed, text[max(0, i-100):])
		}
	}
}
