package gowrap

import (
	"maps"
	"strings"
	"sync"
	"text/template"

	sprig "github.com/go-task/slim-sprig/v3"
	"github.com/huandu/xstrings"

	"github.com/decogen/decogen/internal/names"
)

// functions returns those that a template can call.
var functions = sync.OnceValue(func() template.FuncMap {
	all := sprig.TxtFuncMap()
	maps.Copy(all, template.FuncMap{
		"up": strings.ToUpper, "down": strings.ToLower, "upFirst": names.Upper, "downFirst": names.Lower,
		"replace": strings.ReplaceAll, "snake": snake,

		// These are sprig's, which slim-sprig lacks.
		"merge": merge, "camelcase": xstrings.ToPascalCase, "snakecase": xstrings.ToSnakeCase, "kebabcase": xstrings.ToKebabCase,
	})
	return all
})

// snake differs from snakecase at digits, acronyms and underscores.
func snake(name string) string {
	lower := func(i int) bool { return i < len(name) && 'a' <= name[i] && name[i] <= 'z' }
	var text []byte
	for i, c := range []byte(name) {
		if i > 0 && 'A' <= c && c <= 'Z' && (lower(i+1) || lower(i-1) || '0' <= name[i-1] && name[i-1] <= '9') {
			text = append(text, '_')
		}
		text = append(text, c)
	}
	return strings.ToLower(string(text))
}

// merge fills what is absent or empty in dst from each of sources in turn.
func merge(dst map[string]any, sources ...map[string]any) map[string]any {
	for _, src := range sources {
		for key, value := range src {
			into, isDict := dst[key].(map[string]any)
			if from, ok := value.(map[string]any); ok && isDict && into != nil {
				merge(into, from)
			} else if set, _ := template.IsTrue(dst[key]); !set {
				dst[key] = value
			}
		}
	}
	return dst
}
