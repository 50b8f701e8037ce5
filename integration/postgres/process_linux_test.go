package postgres

import (
	"os"
	"syscall"
	"testing"

	"github.com/decogen/decogen/internal/testutil"
)

// processAttributes returns how to run PostgreSQL's programs, which own those files. They end with
// the test even if that crashes. They refuse to run as root, so root runs them as nobody.
func processAttributes(t *testing.T, files ...string) *syscall.SysProcAttr {
	const nobody = 65534
	attributes := &syscall.SysProcAttr{Pdeathsig: syscall.SIGQUIT}
	if os.Geteuid() == 0 {
		attributes.Credential = &syscall.Credential{Uid: nobody, Gid: nobody}
		for _, file := range files {
			testutil.Must(t, os.Chown(file, nobody, nobody))
		}
	}
	return attributes
}
