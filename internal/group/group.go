// Package group runs a program so that nothing of it outlives its use.
package group

import (
	"os"
	"os/exec"
)

// Prepare makes cmd start in a process group of its own, where Ctrl-C does not
// reach it. Call end when cmd has been waited for, to kill what it left.
//
// The lifeline is a pipe to which nothing is written, and which ends when this
// process does. On Unix, that also kills the group and removes the scratch
// folder, even after SIGKILL and however stuck the program is.
func Prepare(cmd *exec.Cmd, scratch string) (lifeline *os.File, end func(), err error) {
	lifeline, held, err := os.Pipe()
	if err != nil {
		return nil, nil, err
	}
	kill := prepare(cmd, lifeline, scratch)
	return lifeline, func() {
		kill()
		_, _ = lifeline.Close(), held.Close()
	}, nil
}
