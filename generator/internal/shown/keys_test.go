package shown

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
)

func TestTheNameOfAType(t *testing.T) {
	for name, want := range map[string]string{
		"User": "user users", "Entry": "entry entries", "Key": "key keys", "Status": "status statuses", "Box": "box boxes",
		"Batch": "batch batches", "Settings": "settings settings", "Person": "person people", "SalesPerson": "salesPerson salesPeople",
		"Metadata": "metadata metadata", "URL": "url urls", "UserID": "userID userIDs", "IDs": "ids ids",
		"HTTPClient": "httpClient httpClients",
		"APIKey":     "apiKey apiKeys", "IDToken": "idToken idTokens", "OAuthApp": "oauthApp oauthApps", "IPv4": "ipv4 ipv4s",
		"S3Object": "s3Object s3Objects", "URLSet": "urlSet urlSets", "row": "row rows", "Élève": "élève élèves", "X": "x xs",
	} {
		if got := names.LowerFirstWord(name) + " " + names.LowerFirstWord(plural(name)); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestWhichResultsAreNamedAfterTheirType(t *testing.T) {
	for results, want := range map[string]string{
		"*User, []*User":             "user users",
		"**User, *[]User":            "user users",
		"[2]User, Users":             "result0 result1",
		"User, *User":                "result0 result1",
		"Page[User], []Page[T]":      "page pages",
		"T, []T, any, []error":       "result0 result1 result2 result3",
		"int, []string, struct{}":    "result0 result1 result2",
		"map[string]User, [][]User":  "result0 result1",
		"chan User, func() User":     "result0 result1",
		"Member":                     "member",
		"user int, _ User, _ []User": "user result1 users",
		"Result1, int":               "result0 result1",
	} {
		m := &model.Method{}
		for v := range resultsOf(t, results).Variables() {
			result := &model.Var{Name: v.Name(), Named: v.Name() != "" && v.Name() != "_", Go: v.Type()}
			if !result.Named {
				result.Name = "result" + strconv.Itoa(len(m.Results))
			}
			m.Results = append(m.Results, result)
		}
		NameResults(m)
		var keys []string
		for _, v := range m.Results {
			keys = append(keys, v.Key())
		}
		if got := strings.Join(keys, " "); got != want {
			t.Errorf("%s: got %s, want %s", results, got, want)
		}
	}
}

func resultsOf(t *testing.T, results string) *types.Tuple {
	t.Helper()
	const declarations = "package p; type (User struct{}; Users []User; Member = User; Page[T any] struct{}; Result1 int)\n"
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", declarations+"type F[T any] func() ("+results+")", 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := new(types.Config).Check("p", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return pkg.Scope().Lookup("F").Type().Underlying().(*types.Signature).Results()
}
