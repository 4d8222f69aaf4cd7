package group

import (
	"os"
	"os/exec"
	"syscall"
)

func prepare(cmd *exec.Cmd, _ *os.File, _ string) (kill func()) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
	return func() {}
}

// Terminate ends a started command.
func Terminate(cmd *exec.Cmd) error { return cmd.Process.Kill() }
