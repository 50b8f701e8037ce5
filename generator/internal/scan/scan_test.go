package scan

import (
	"fmt"
	"strings"
	"testing"
)

func TestFile(t *testing.T) {
	t.Setenv("KINDS", "log,retry")
	for src, want := range map[string]string{
		"//go:generate decogen":                                                           `1:[]`,
		"\n//go:generate\tgo tool decogen -t A\r\n":                                       `2:["-t" "A"]`,
		"//go:generate go tool -modfile tools.mod example.com/x/cmd/decogen -t A":         `1:["-t" "A"]`,
		"//go:generate go run -mod=mod -tags x example.com/x/cmd/decogen@v1.2.3 -t A":     `1:["-t" "A"]`,
		"//go:generate go run ../cmd/decogen/ -t A":                                       `1:["-t" "A"]`,
		`//go:generate ..\bin\decogen.exe -t A`:                                           `1:["-t" "A"]`,
		`//go:generate decogen -o "a b\x21.go" 'c d'`:                                     `1:["-o" "a b!.go" "'c" "d'"]`,
		"//go:generate decogen $GOFILE:$GOLINE ${GOPACKAGE}x $DOLLAR --with=$KINDS":       `1:["f.go:1" "px" "$" "--with=log,retry"]`,
		"//go:generate -command deco go tool decogen --with log\n//go:generate deco -t A": `2:["--with" "log" "-t" "A"]`,
		"// go:generate decogen\n //go:generate decogen\n//go:generatedecogen":            ``,
		"//go:generate echo decogen\n//go:generate go run ./decogenx\n//go:generate \"":   ``,
		`//go:generate decogen "open`:                                                     `f.go:1: bad quoted string in the directive`,
		`//go:generate decogen "a"b`:                                                      `f.go:1: no space after a quoted string in the directive`,
	} {
		found, err := File("f.go", "p", src)
		var got strings.Builder
		for _, d := range found {
			fmt.Fprintf(&got, "%d:%q", d.Pos.Line, d.Args)
		}
		if err != nil {
			got.WriteString(err.Error())
		}
		if got.String() != want {
			t.Errorf("%q: got %s, want %s", src, got.String(), want)
		}
	}
}

func FuzzFile(f *testing.F) {
	f.Add("//go:generate -command d go run -tags x ./decogen@v1\r\n//go:generate d \"a\\tb\" $GOFILE ${X}\n")
	f.Fuzz(func(t *testing.T, src string) {
		found, _ := File("f.go", "p", src)
		lines := strings.Split(src, "\n")
		for _, d := range found {
			if !strings.HasPrefix(lines[d.Pos.Line-1], "//go:generate") {
				t.Errorf("line %d is no directive", d.Pos.Line)
			}
		}
	})
}
