package generator

import (
	"bytes"
	"context"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/parts"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
)

// maxPasses bounds how long a chain of requests may be in which each uses a
// type that the one before it generates.
const maxPasses = 5

// Generate carries out requests, loading each package once. It writes nothing.
// If anything is wrong it returns no result and an error that lists every
// fault, one a line, each with its position.
func Generate(ctx context.Context, requests ...Request) (*Result, error) {
	_, result, err := carryOut(ctx, requests)
	return result, err
}

func carryOut(ctx context.Context, requests []Request) (*run, *Result, error) {
	loader := load.New(ctx)
	known := map[string][]byte{} // what the loader has been told that files hold
	for pass := 1; ; pass++ {
		r := &run{loader: loader, progress: progressOf(ctx), folders: map[string]*folder{}, supports: map[string]*supportDir{}, missing: map[string][]string{}}
		result := r.generate(requests)
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		// A target may use a type that another request generates, such as ListAPI.
		again := false
		if len(requests) > 1 && pass < maxPasses && (loader.SawGenerated || r.errs.Err() != nil) {
			for _, out := range r.outputs {
				if out.content != nil && out.path != "-" && changed(known, out.path, out.content) {
					loader.Overlay(out.path, out.content)
					again = true
				}
			}
		}
		if again {
			continue
		}
		if r.errs.Err() == nil {
			r.verify(result)
		}
		if err := r.errs.Err(); err != nil {
			return nil, nil, err
		}
		return r, result, nil
	}
}

func changed(known map[string][]byte, path string, content []byte) bool {
	old, ok := known[path]
	if !ok {
		old, _ = os.ReadFile(path) // a missing file differs
	}
	known[path] = content
	return emit.Text(old) != string(content)
}

// A run is one pass over all requests.
type run struct {
	loader   *load.Loader
	progress func(done, total int)
	folders  map[string]*folder     // by real path
	supports map[string]*supportDir // by real path
	jobs     []*job
	outputs  []*output
	missing  map[string][]string // import paths, by the folder of the module that lacks them
	notes    []string
	errs     diag.List
}

func (r *run) generate(requests []Request) *Result {
	jobs, queries := make([]*job, len(requests)), make([]load.Query, len(requests))
	for i, request := range requests {
		jobs[i] = r.newJob(request)
		queries[i] = jobs[i].query()
	}
	r.jobs = jobs
	r.progress(0, len(jobs))

	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, answer := range r.loader.Load(queries) {
		for _, out := range jobs[i].draft(answer) {
			r.outputs = append(r.outputs, out)
			group.Go(func() error {
				out.finish()
				return nil
			})
		}
		r.errs.Add(jobs[i].errs.Err())
		r.progress(i+1, len(jobs))
	}
	_ = group.Wait() // each output keeps its own error

	files := map[string][]byte{}
	for _, out := range r.outputs {
		r.errs.Add(out.err)
		if out.err == nil {
			r.collect(out, files)
		}
	}
	for _, dir := range slices.Sorted(maps.Keys(r.folders)) {
		r.folders[dir].checkNames(&r.errs)
	}
	result := &Result{Unused: unused(jobs), SharedLabels: r.sharedLabelNotes()}
	for _, path := range slices.Sorted(maps.Keys(files)) {
		result.Files = append(result.Files, File{Path: path, Content: files[path]})
	}
	notesBefore := len(r.notes)
	for _, dir := range slices.Sorted(maps.Keys(r.supports)) {
		if s := r.supports[dir]; len(s.needed) > 0 {
			result.Files = append(result.Files, r.supportFiles(s)...)
		}
	}
	r.adviseEdition(len(r.notes) > notesBefore)
	for _, note := range append(r.notes, r.missingNotes()...) {
		if !slices.Contains(result.Notes, note) {
			result.Notes = append(result.Notes, note)
		}
	}
	return result
}

// collect adds out to files, and notes what it needs.
func (r *run) collect(out *output, files map[string][]byte) {
	f := out.folder
	if out.path == "-" {
		out.content = slices.Concat(files["-"], out.content)
	} else if earlier := files[out.path]; earlier != nil && !bytes.Equal(earlier, out.content) {
		r.errs.At(out.pos(), "%s is also the output of another target or directive; give one of them another --out", diag.Short(out.path))
		return
	} else if earlier != nil {
		return
	}
	r.errs.Add(f.add(out.path, out.pkg, out.code, out.pos()))
	files[out.path] = out.content
	var imports []string
	for _, spec := range out.code.Imports {
		if spec.Path == parts.Import && out.support.Adapters {
			r.checkImport(r.loader.Module(f.dir), out.job.Tags, out.pos())
		} else if !strings.HasPrefix(spec.Path+"/", out.support.ImportPath+"/") {
			imports = append(imports, spec.Path)
		}
	}
	r.require(r.loader.Module(f.dir), imports)
	r.use(out)
}
