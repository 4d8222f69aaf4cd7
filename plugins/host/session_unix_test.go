//go:build unix

package host_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/plugins/host"
)

// session is a folder in which the real cutwork runs. When its test ends, it
// checks that no plugin's process or socket is left.
type session struct {
	t            *testing.T
	folder, temp string
	env          []string
}

func newSession(t *testing.T) *session {
	t.Parallel()
	temp, err := os.MkdirTemp("/tmp", "") //nolint:usetesting // t.TempDir is too long for a socket
	if err != nil {
		t.Fatal(err)
	}
	s := &session{t: t, folder: t.TempDir(), temp: temp}
	s.env = append(os.Environ(), "PIDS="+filepath.Join(s.folder, "pids"), "TMPDIR="+temp,
		"CUTWORK_PLUGIN_PATH="+pluginFolder, "HOME="+s.folder, "XDG_CONFIG_HOME=")
	t.Cleanup(func() {
		s.wantNoProcessLeft()
		if !soon(func() bool { return os.Remove(temp) == nil }) {
			t.Errorf("something is left in %s", temp)
		}
	})
	return s
}

func (s *session) pids() []string {
	listed, _ := os.ReadFile(filepath.Join(s.folder, "pids"))
	return strings.Fields(string(listed))
}

// soon waits for what a watchdog does after cutwork has gone.
func soon(done func() bool) bool {
	for range 3000 {
		if done() {
			return true
		}
		time.Sleep(10 * time.Millisecond)
	}
	return false
}

func (s *session) wantNoProcessLeft() {
	for _, word := range s.pids() {
		pid, _ := strconv.Atoi(word)
		if !soon(func() bool { return !isAlive(pid) }) {
			s.t.Errorf("process %d is left (%v)", pid, syscall.Kill(pid, syscall.SIGKILL))
		}
	}
}

func isAlive(pid int) bool {
	stat, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	return syscall.Kill(pid, 0) == nil && !bytes.Contains(stat, []byte(") Z ")) // a container may never reap an orphan
}

func (s *session) write(name, content string, mode os.FileMode) {
	path := filepath.Join(s.folder, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		s.t.Fatal(err)
	}
	// A fork while the file is open for writing would make it "busy" to execute.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	if err := os.WriteFile(path, []byte(content), mode); err != nil {
		s.t.Fatal(err)
	}
}

// script writes the plugin "script".
func (s *session) script(body string) {
	s.write(host.FilePrefix+"script", "#!/bin/sh\necho $$ >>\"$PIDS\"\n"+body, 0o700)
}

func (s *session) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(s.t.Context(), filepath.Join(pluginFolder, "cutwork"), args...)
	cmd.Dir, cmd.Env, cmd.SysProcAttr = s.folder, s.env, &syscall.SysProcAttr{Setpgid: true}
	return cmd
}

// solving returns the arguments that run GA-OC with some settings of a step.
func solving(step string, settings ...string) []string {
	args := []string{"solve", "--example", "--pipeline=ga-oc", "--seed=1", "--threads=2", "--out=result.json", "--plugin-dir=."}
	for _, setting := range settings {
		args = append(args, "--set=step."+step+"."+setting)
	}
	return args
}

// want runs cutwork, and checks its exit status and that its output matches a pattern.
func (s *session) want(status int, pattern string, args ...string) (output string) {
	s.t.Helper()
	cmd := s.command(args...)
	printed, _ := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status || !regexp.MustCompile("(?s)"+pattern).Match(printed) {
		s.t.Errorf("got status %d, want %d and %s in:\n%.3000s", cmd.ProcessState.ExitCode(), status, pattern, printed)
	}
	return string(printed)
}

// wantResult checks that the best so far was written, and that it is true.
func (s *session) wantResult(stop string) *result.Record {
	s.t.Helper()
	var record result.Record
	content, err := os.ReadFile(filepath.Join(s.folder, "result.json"))
	if err != nil || json.Unmarshal(content, &record) != nil || string(record.Stop) != stop || record.Value.Float64() < 2500 {
		s.t.Fatalf("want a good result that stopped by %s, got %.300s (%v)", stop, content, err)
	}
	s.want(0, "", "generate", "random", "--out=example")
	s.want(0, "cut +"+record.Value.String(), "verify", "example", "result.json")
	return &record
}

// hasHung looks for the file that a plugin makes once it is stuck.
func (s *session) hasHung() bool {
	_, err := os.Stat(filepath.Join(s.folder, "pids.hung"))
	return err == nil
}

// signalWhenHanging signals cutwork's process group, as a terminal does, once a plugin has hung.
func (s *session) signalWhenHanging(signal syscall.Signal, args ...string) (status int) {
	s.t.Helper()
	cmd := s.command(args...)
	logs, err := cmd.StderrPipe()
	if err != nil || cmd.Start() != nil {
		s.t.Fatal("cannot start cutwork", err)
	}
	if !soon(s.hasHung) {
		s.t.Error("the run never came to the plugin")
	}
	if err := syscall.Kill(-cmd.Process.Pid, signal); err != nil {
		s.t.Fatal(err)
	}
	_, _ = io.Copy(io.Discard, logs)
	_ = cmd.Wait()
	return cmd.ProcessState.ExitCode()
}

// testHanging checks each way in which a run with a stuck plugin can end.
func testHanging(t *testing.T, newSession func(*testing.T) *session, name string) {
	args := slices.Clip(solving("mutate", "use="+name, "fault=hang"))
	t.Run("time limit", func(t *testing.T) {
		s := newSession(t)
		var output string
		eventually(t, func(scale int) error {
			output = s.want(0, "", append(args, fmt.Sprint("--time=", scale))...)
			if !s.hasHung() {
				return fmt.Errorf("the run never came to the plugin:\n%s", output)
			}
			return nil
		})
		if !strings.Contains(output, name+` failed as the run ended: step=mutate error="it was still running 600ms after`) {
			t.Errorf("the warning is missing from\n%s", output)
		}
		s.wantResult("time")
	})
	t.Run("Ctrl-C", func(t *testing.T) {
		s := newSession(t)
		if status := s.signalWhenHanging(syscall.SIGINT, args...); status != 130 {
			t.Errorf("got status %d, want 130", status)
		}
		s.wantResult("interrupted")
	})
	t.Run("SIGKILL", func(t *testing.T) {
		s := newSession(t)
		if status := s.signalWhenHanging(syscall.SIGKILL, args...); status != -1 || len(s.pids()) < 2 {
			t.Errorf("got status %d, with processes %v to watch", status, s.pids())
		}
	})
}
