package compile_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
)

// keyTypes are declared in testdata/keys/types.go, where each has some values. The first are those that a
// begin may hand out, and so may be taken for a transaction.
var (
	handedOutTypes = strings.Fields(`*Account Account Tx *Handle TxID Querier Session string any`)
	keyTypes       = append(strings.Fields(`[]Tx []*Account *Request Request Option map[string]Tx Handler context.Context`), handedOutTypes...)

	beginShapes = []string{
		"InTx(context.Context, func(%[1]s) error) error",
		"InTx(context.Context, func(context.Context, %[1]s) error) error",
		"InTx(context.Context, func(%[1]s, %[2]s) error) error",
		"WithRow(context.Context, func(Tx, %[1]s) error) error",
		"RunInSavepoint(context.Context, ...func(context.Context, %[1]s, %[2]s) error) error",
		"Begin(context.Context) (%[1]s, error); Commit(context.Context, %[1]s) error",
		"BeginCheckout(context.Context) (%[1]s, %[2]s, error)",
		"Each(context.Context, func(%[1]s)) error",
	}
)

// randomStore writes an interface with a begin and a cached Get, and an implementation of Get whose result is new each time.
func randomStore(r *rand.Rand, name string) string {
	pick := func(from []string) string { return from[r.IntN(len(from))] }
	handed := []string{pick(handedOutTypes), pick(handedOutTypes)}
	begin := fmt.Sprintf(pick(beginShapes), handed[0], handed[1])
	params := "ctx context.Context, a " + pick(handed)
	switch r.IntN(4) {
	case 0:
		params += ", b " + pick(keyTypes)
	case 1:
		params += ", b ..." + pick(keyTypes)
	case 2:
		params += ", b " + pick(handed)
	}
	methods := begin + "; Get(" + params + ") (int, error)"
	return fmt.Sprintf(`
type %[1]s interface{ %[2]s }
type base%[1]s struct{ %[1]s }

func (base%[1]s) Get(%[3]s) (int, error) { return fresh(), nil }
func init() { stores = append(stores, store{%[2]q, base%[1]s{}, func() any { return new(%[1]sWithCache) }}) }
`, name, methods, params)
}

// No argument may be missing from a key, unless every call that has it bypasses the cache. The test in
// testdata/keys calls each store with all combinations of some values, and looks for a shared result.
func TestNoTwoCallsShareAResultInRandomInterfaces(t *testing.T) {
	testutil.Sweep(t)
	t.Parallel()
	root, r := testutil.Module(t, "example.com/keys", "integration"), rand.New(rand.NewPCG(1, 1))
	request := generator.Request{Dir: root, Kinds: []string{"cache"}, Cache: []string{"Get"},
		Edition: 2, Out: "cached.go", ImportSupport: true}
	source := "package keys\n\nimport \"context\"\n"
	for i := range 80 {
		name := fmt.Sprint("Store", i)
		source, request.Types = source+randomStore(r, name), append(request.Types, name)
	}
	testutil.Write(t, root, map[string]string{"stores.go": source, "types.go": testutil.Read(t, "testdata/keys/types.go")})
	testutil.Generate(t, request)
	testutil.Write(t, root, map[string]string{"keys_test.go": testutil.Read(t, "testdata/keys/keys_test.go")})
	testutil.Go(t, root, "test", "-vet=off", ".")
}
