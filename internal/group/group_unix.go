//go:build unix

package group

import (
	"cmp"
	"os"
	"os/exec"
	"syscall"
)

// The group's leader is a shell that cleans up when the lifeline ends. Without
// a shell the program still gets a group, but has to watch out for itself.
func prepare(cmd *exec.Cmd, lifeline *os.File, scratch string) (kill func()) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	const script = `trap "" TERM; read line; /bin/rm -rf -- "$1"; kill -s KILL 0`
	watchdog := exec.Command("/bin/sh", "-c", script, "cutwork-watchdog", scratch)
	watchdog.Stdin, watchdog.SysProcAttr = lifeline, &syscall.SysProcAttr{Setpgid: true}
	if watchdog.Start() != nil {
		return func() {}
	}
	cmd.SysProcAttr.Pgid = watchdog.Process.Pid
	return func() {
		// The leader has not been waited for, so its number is not yet anyone else's.
		_ = syscall.Kill(-watchdog.Process.Pid, syscall.SIGKILL)
		_ = watchdog.Wait()
	}
}

// Terminate asks the group of a started command to end.
func Terminate(cmd *exec.Cmd) error {
	return syscall.Kill(-cmp.Or(cmd.SysProcAttr.Pgid, cmd.Process.Pid), syscall.SIGTERM)
}
