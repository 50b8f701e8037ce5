package names

import (
	"fmt"
	"strings"
	"testing"
)

func TestSettle(t *testing.T) {
	marked := strings.NewReplacer("$", Var(""), "#", TypeParam(""), "@", Global(""),
		"URL.", Package("net/url", "url")+".", "MINE.", Package("example.com/app/time", "time")+".", "CLI.", Package("example.com/cli/v2", "")+".")
	for _, c := range []struct{ why, src, taken, want string }{
		{"a parameter keeps its name over a local", "func f($start int) { start := $start }", "", "[] func f(start int) { start2 := start }"},
		{"a builtin in use keeps its name", "func f($len, $cap int) { len($len, $cap) }", "", "[] func f(lenValue, cap int) { len(lenValue, cap) }"},
		{"a signature does not hide its types", "func f($url URL.URL) { g($url) }", "", "[{ net/url}] func f(url url.URL) { g(url) }"},
		{"a body would", "func f($url int, $urlValue int) { URL.Parse($url) }", "", "[{ net/url}] func f(urlValue2 int, urlValue int) { url.Parse(urlValue2) }"},
		{"a type parameter yields to a type", "func f[#T, #user any](x @user, $T #T) {}", "", "[] func f[T, userType any](x user, TValue T) {}"},
		{"the standard library chooses first", "import \"time\"\nvar _ = f(time.Now, MINE.Now)", "", "[{ time} {apptime example.com/app/time}] var _ = f(time.Now, apptime.Now)"},
		{"the user's names are avoided", "import \"time\"\nvar _ any = f(time.Now, @time)", "time stdtime any", "[{stdtime2 time}] var _ interface{} = f(stdtime2.Now, time)"},
		{"a guessed name is spelled out", "var _ = CLI.App", "", "[{cli example.com/cli/v2}] var _ = cli.App"},
		{"fields, labels and text are not variables", "func f($a int) { a: g(T{a: x.a}, \"$a\") }", "", "[] func f(a int) { a: g(T{a: x.a}, \"a\") }"},
	} {
		taken := Scope{}
		for name := range strings.FieldsSeq(c.taken) {
			taken[name] = true
		}
		settled, err := Settle("package p\n"+marked.Replace(c.src), taken)
		if err != nil {
			t.Fatal(c.why, err)
		}
		if got := fmt.Sprint(settled.Imports, " ", strings.TrimSpace(settled.Body)); got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", c.why, got, c.want)
		}
	}
}

func TestSnake(t *testing.T) {
	for name, want := range map[string]string{"Store": "store", "HTTPClient": "http_client", "UserAPI": "user_api",
		"S3Client": "s3_client", "UserIDs": "user_ids", "My_Type": "my_type", "Übung": "übung"} {
		if got := Snake(name); got != want {
			t.Errorf("Snake(%s) = %s, want %s", name, got, want)
		}
	}
}
