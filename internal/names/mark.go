// Package names owns every identifier and import name in generated code.
//
// A kind writes its own identifiers plainly, as if nothing could clash with
// them. Whatever comes from the user's source is written with a mark that says
// what it is. Settle then gives each its final name, renaming only where two
// would meet. Members and top-level names, which one declaration cannot
// settle alone, come from a Scope.
package names

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// mark starts a marked identifier. It is made of letters, so that marked code
// parses. One byte follows it and gives the role.
const mark = "ǂǃ"

type role byte

const (
	plain     role = 0
	variable  role = 'v'
	typeParam role = 't'
	global    role = 'g'
	verbatim  role = 'f'
	imported  role = 'p'
	local     role = 'l'
)

func (r role) of(name string) string { return mark + string(rune(r)) + name }

// Var marks a parameter or result.
func Var(name string) string { return variable.of(name) }

// TypeParam marks a type parameter.
func TypeParam(name string) string { return typeParam.of(name) }

// Global marks a name that the user declares in the output package.
func Global(name string) string { return global.of(name) }

// Verbatim marks a name that nothing refers to, such as a func type's parameter.
func Verbatim(name string) string { return verbatim.of(name) }

// Local marks a variable of a kind's own.
func Local(name string) string { return local.of(name) }

// An Import is a package, with its declared name if that is known.
type Import struct{ Path, Name string }

// packages numbers the imports that have been marked, since a path cannot be
// part of an identifier.
var packages struct {
	sync.Mutex
	list  []Import
	index map[Import]int
}

// Package marks a reference to an imported package. name may be empty.
func Package(path, name string) string {
	packages.Lock()
	defer packages.Unlock()
	imp := Import{path, name}
	n, ok := packages.index[imp]
	if !ok {
		if packages.index == nil {
			packages.index = map[Import]int{}
		}
		n = len(packages.list)
		packages.list, packages.index[imp] = append(packages.list, imp), n
	}
	return imported.of(strconv.Itoa(n))
}

func packageAt(number string) (Import, bool) {
	packages.Lock()
	defer packages.Unlock()
	n, err := strconv.Atoi(number)
	if err != nil || n >= len(packages.list) {
		return Import{}, false
	}
	return packages.list[n], true
}

func split(ident string) (role, string) {
	if rest, ok := strings.CutPrefix(ident, mark); ok && rest != "" {
		return role(rest[0]), rest[1:]
	}
	return plain, ident
}

var marks = regexp.MustCompile(mark + `(p\d+|[vtgfl])`)

// Plain removes the marks from text, for people to read.
func Plain(text string) string {
	if !strings.Contains(text, mark) {
		return text
	}
	return marks.ReplaceAllStringFunc(text, func(m string) string {
		_, number := split(m)
		if imp, ok := packageAt(number); ok {
			return imp.preferred()
		}
		return ""
	})
}
