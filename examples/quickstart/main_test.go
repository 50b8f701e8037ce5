package main

import (
	"testing"

	"github.com/decogen/decogen/examples/internal/expect"
)

func TestOutput(t *testing.T) { expect.OutputOnFakeTime(t, run) }
