// Streams logs a download and a listing to their ends, long after their methods have returned.
package main

import (
	"context"
	"errors"
	"io"
	"iter"
	"strings"
	"testing/iotest"

	"github.com/decogen/decogen/examples/internal/demo"
)

//go:generate go tool decogen --with log --stream Open,List
type Files interface {
	Open(ctx context.Context, id string) (io.ReadCloser, error)
	List(ctx context.Context) iter.Seq2[string, error]
}

// remote loses its connection five bytes into each download.
type remote struct{}

func (remote) Open(context.Context, string) (io.ReadCloser, error) {
	return io.NopCloser(io.MultiReader(strings.NewReader("hello"), iotest.ErrReader(errors.New("connection reset")))), nil
}

func (remote) List(context.Context) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		_ = yield("report", nil) && yield("invoice", nil)
	}
}

func main() { demo.Main(run) }

func run(out io.Writer) error {
	ctx, logger := context.Background(), demo.Logger(out)
	files := FilesWithLog{Logger: logger}.Wrap(remote{})

	for _, err := range files.List(ctx) {
		if err != nil {
			return err
		}
	}

	body, err := files.Open(ctx, "report")
	if err != nil {
		return err
	}
	defer body.Close()
	_, _ = io.ReadAll(body) // the connection breaks after five bytes
	return nil
}
