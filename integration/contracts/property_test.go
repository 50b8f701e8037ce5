package contracts_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"testing"

	. "github.com/decogen/decogen/integration/contracts"
)

// A flaky holds content, and fails at random, often after part of its work.
type flaky struct {
	File
	random   *rand.Rand
	position int
	written  []byte
	closed   bool
}

// step returns how much of n to do, and whether to fail then.
func (f *flaky) step(n int) (int, error) {
	if f.random.IntN(12) == 0 {
		return f.random.IntN(n + 1), errBroken
	}
	return n, nil
}

func (f *flaky) Read(p []byte) (int, error) {
	if f.position == len(content) {
		return 0, io.EOF
	}
	n, err := f.step(min(len(p), 7, len(content)-f.position))
	f.position += copy(p[:n], content[f.position:])
	return n, err
}

func (f *flaky) Write(p []byte) (int, error) {
	n, err := f.step(len(p))
	f.written = append(f.written, p[:n]...)
	return n, err
}

// Close may lose the last byte. A second one has nothing to report.
func (f *flaky) Close() error {
	first := !f.closed
	if f.closed = true; first && len(f.written) > 0 && f.random.IntN(6) == 0 {
		f.written = f.written[:len(f.written)-1]
		return errBroken
	}
	return nil
}

func (f *flaky) Walk(visit func(byte) error) error {
	if f.random.IntN(3) == 0 {
		return errBroken
	}
	for i := range len(content) {
		if f.random.IntN(100) == 0 {
			return errBroken
		}
		if err := visit(content[i]); err != nil {
			return err
		}
	}
	return nil
}

// some draws up to six kinds, in any order, with repeats.
func some[T any](random *rand.Rand, kinds ...kind[T]) (drawn []kind[T]) {
	for range 1 + random.IntN(6) {
		drawn = append(drawn, kinds[random.IntN(len(kinds))])
	}
	return drawn
}

func TestRandomStacksGiveTheRightBytesOrAnError(t *testing.T) {
	outcomes := map[string]map[bool]int{"read": {}, "write": {}, "walk": {}}
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 1))
		check := func(what string, got []byte, err error) {
			outcomes[what][err == nil]++
			if err == nil && string(got) != content || !bytes.HasPrefix([]byte(content), got) {
				t.Fatalf("seed %d: %s gave %q, %v", seed, what, got, err)
			}
		}
		fileOver := func(base File) File {
			return stack(base, func() File { return &flaky{random: random} }, some[File](random,
				&FileWithRetry{}, &FileWithTimeout{}, &FileWithRateLimit{}, &FileWithBreaker{}, &FileWithCache{},
				&FileWithRecover{}, &FileWithLock{}, &FileWithValidate{}, &FileWithFallback{}, &FileWithPool{})...)
		}

		got, err := io.ReadAll(fileOver(&flaky{random: random}))
		check("read", got, err)

		sink := &flaky{random: random}
		file := fileOver(sink)
		for rest := content; ; rest = rest[min(9, len(rest)):] {
			if rest == "" {
				err = file.Close()
				break
			}
			if _, err = file.Write([]byte(rest[:min(9, len(rest))])); err != nil {
				break
			}
		}
		check("write", sink.written, err)

		got = nil
		err = stack[Walker](&flaky{random: random}, func() Walker { return &flaky{random: random} }, some[Walker](random,
			&WalkerWithRetry{}, &WalkerWithTimeout{}, &WalkerWithRateLimit{}, &WalkerWithBreaker{}, &WalkerWithCache{},
			&WalkerWithRecover{}, &WalkerWithLock{}, &WalkerWithValidate{}, &WalkerWithFallback{}, &WalkerWithPool{})...,
		).Walk(func(item byte) error {
			got = append(got, item)
			return nil
		})
		check("walk", got, err)
	}
	for what, counts := range outcomes {
		if counts[true] < 50 || counts[false] < 50 {
			t.Errorf("%s: %v; both outcomes should be common", what, counts)
		}
	}
}
