package main

import (
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"
)

// A progress line shows on a terminal once a run has taken long enough to
// wonder about, and is erased at the end.
type progress struct {
	done, total atomic.Int64
	quit, ended chan struct{}
}

const (
	progressDelay = 500 * time.Millisecond
	progressTick  = 100 * time.Millisecond
)

func startProgress(out *os.File) *progress {
	if info, err := out.Stat(); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return showProgress(io.Discard)
	}
	return showProgress(out)
}

func showProgress(out io.Writer) *progress {
	p := &progress{quit: make(chan struct{}), ended: make(chan struct{})}
	go func() {
		defer close(p.ended)
		width := 0
		for wait := progressDelay; ; wait = progressTick {
			select {
			case <-p.quit:
				if width > 0 {
					fmt.Fprintf(out, "\r%*s\r", width, "")
				}
				return
			case <-time.After(wait):
				line := p.String()
				width = max(width, len(line))
				fmt.Fprintf(out, "\r%-*s", width, line)
			}
		}
	}()
	return p
}

func (p *progress) String() string {
	switch done, total := p.done.Load(), p.total.Load(); {
	case total == 0:
		return "decogen: finding directives"
	case done == 0:
		return fmt.Sprintf("decogen: loading packages for %d directives", total)
	default:
		return fmt.Sprintf("decogen: generating %d/%d", done, total)
	}
}

func (p *progress) set(done, total int) {
	p.done.Store(int64(done))
	p.total.Store(int64(total))
}

func (p *progress) stop() {
	close(p.quit)
	<-p.ended
}
