package gowrap

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/fspath"
	"github.com/decogen/decogen/internal/tmpl"
)

// stock holds the kind that replaces each of gowrap's own templates.
var stock = map[string]string{
	"log": "log", "logrus": "log", "opentelemetry": "otel", "opencensus": "otel", "opentracing": "otel", "elasticapm": "otel",
	"prometheus": "prometheus", "retry": "retry", "timeout": "timeout", "ratelimit": "ratelimit", "circuitbreaker": "breaker",
	"fallback": "fallback", "robinpool": "pool", "syncpool": "pool", "validate": "validate", "grpc_validate": "validate",
	"twirp_validate": "validate", "twirp_error": "hooks",
}

// stockURL is where the release whose dialect this package follows keeps those templates.
const stockURL = "https://raw.githubusercontent.com/hexdigest/gowrap/v1.4.3/templates/"

// readTemplate returns the template that -t names. Only local files are read, so that the
// output depends on nothing outside the repository.
func (r Request) readTemplate(module load.Module, old previous) (tmpl.File, error) {
	name, isFileURL := strings.CutPrefix(r.template, "file://")
	file := fspath.Resolve(r.Dir, name)
	src, err := os.ReadFile(file)
	if root := gitRoot(r.Dir); err != nil && isFileURL && root != "" {
		file = filepath.Join(root, name)
		src, err = os.ReadFile(file)
	}
	if err == nil {
		return tmpl.Read(file, src)
	}
	if url := r.downloadURL(old); url != "" {
		return tmpl.File{}, diag.At(r.Origin, "-t %s: %s", r.template, r.howToSave(url, module))
	}
	return tmpl.File{}, diag.At(r.Origin, "-t: %w", err)
}

// gitRoot returns the root of the git work tree that holds dir, or "".
func gitRoot(dir string) string {
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, ".git")); err == nil {
			return dir
		}
	}
	return ""
}

// downloadURL returns where gowrap would get the template, or "" if -t is meant as a file.
func (r Request) downloadURL(old previous) string {
	switch recorded := old.templateURL(); {
	case strings.Contains(r.template, "://") && !strings.HasPrefix(r.template, "file://"):
		return r.template
	case strings.HasSuffix(recorded, "/"+r.template): // it names the commit that made the old output
		return recorded
	case stock[r.template] != "":
		return stockURL + r.template
	}
	return ""
}

// howToSave says how to make a local file of the template at url. It suggests one folder
// for the whole module, so that directives which share a template share its copy.
func (r Request) howToSave(url string, module load.Module) string {
	withoutQuery, _, _ := strings.Cut(url, "?")
	name := path.Base(withoutQuery)
	saved := "templates/" + name
	if path.Ext(name) == "" {
		saved += ".tmpl"
	}
	where, flag := saved+" in the directive's folder", saved
	if toRoot, err := filepath.Rel(r.Dir, module.Dir); module.Dir != "" && err == nil {
		where, flag = saved+" in the module's root folder", path.Join(filepath.ToSlash(toRoot), saved)
	}
	advice := fmt.Sprintf("templates are local files only; download %s, save it as %s, and write -t %s", url, where, flag)
	isStock := name == r.template || strings.Contains(url, "/hexdigest/gowrap/")
	if kind := stock[name]; kind != "" && isStock {
		advice += "; or delete the old output and use the built-in kind that replaces it, " +
			fmt.Sprintf(`by changing this directive's "gen" and its flags to "--type %s --with %s"`, r.iface, kind)
	}
	return advice
}
