package scan

import (
	"slices"
	"testing"
)

func TestIgnored(t *testing.T) {
	for line, want := range map[string]int{
		"// go:generate decogen --with log":            1,
		"// go:generate go tool decogen":               1,
		"//\u00a0go:generate decogen":                  1,
		"//go:generate\u00a0decogen":                   1,
		"//go: generate decogen --with log":            1,
		"//go generate decogen --with log":             1,
		"//go:generate: decogen --with log":            1,
		"//Go:Generate decogen":                        1,
		"//go:genrate go run ./cmd/decogen -t A":       1,
		"///go:generate decogen":                       1,
		"/* go:generate decogen --with log */":         1,
		"\t//go:generate decogen --with log":           1,
		" //go:generate decogen --with log\r":          1,
		"type A interface{} //go:generate decogen":     1,
		"// go:generate env GOOS=linux decogen --with": 1,

		"//go:generate decogen --with log":                    0,
		"//go:generate\tdecogen":                              0,
		"// //go:generate decogen --with log":                 0,
		"////go:generate decogen --with log":                  0,
		"//\t//go:generate decogen --with log":                0,
		"//\tgo:generate decogen --with log":                  0,
		"// go generate runs decogen --with log":              0,
		"// go:generate decogen lines come first":             0,
		"// Use decogen --with log":                           0,
		"// go:generate mockgen -source decogen.go":           0,
		"const a = `\n// go:generate decogen --with log\n`":   0,
		"const a = \"// go:generate decogen --with log\"":     0,
		"/*\nAn example:\n\n\t//go:generate decogen -t A\n*/": 0,
	} {
		found := Ignored("f.go", "package p\n"+line+"\n")
		if len(found) != want || want > 0 && found[0].Line != 2 {
			t.Errorf("%q: found %v, want %d on line 2", line, found, want)
		}
	}
}

func TestCommandsAroundDecogen(t *testing.T) {
	for _, c := range []struct {
		command            string
		env                []string
		direct, isIndirect bool
	}{
		{"env GOOS=linux GOARCH=arm decogen -t A", []string{"GOOS=linux", "GOARCH=arm"}, true, false},
		{"/usr/bin/env -u GOFLAGS go tool -modfile=tools.mod decogen", []string{"GOFLAGS="}, true, false},
		{"env -i decogen -t A", nil, false, true},
		{"env GOOS=linux decogen gen -i A", nil, false, true},
		{`sh -c "GOOS=linux decogen --type A"`, nil, false, true},
		{"mise exec -- decogen --with log", nil, false, true},
		{"env GOOS=linux", nil, false, false},
		{"echo decogen --help", nil, false, false},
		{"gofmt -w internal/decogen", nil, false, false},
	} {
		src := "//go:generate " + c.command
		found, err := File("f.go", "p", src)
		if err != nil || (len(found) == 1) != c.direct || c.direct && !slices.Equal(found[0].Env, c.env) {
			t.Errorf("%s: found %v, with the error %v", c.command, found, err)
		}
		if got := len(Indirect("f.go", "p", src)) == 1; got != c.isIndirect {
			t.Errorf("%s: Indirect says %t", c.command, got)
		}
	}
}
