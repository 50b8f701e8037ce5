//go:build !linux

package postgres

import (
	"os"
	"syscall"
	"testing"
)

func processAttributes(t *testing.T, _ ...string) *syscall.SysProcAttr {
	if os.Geteuid() == 0 {
		t.Skip("PostgreSQL refuses to run as root")
	}
	return nil
}
