package host

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cutwork-dev/cutwork/internal/group"
	"github.com/cutwork-dev/cutwork/plugins/internal/wire"
)

// child is a plugin's process, as a runner.Runner for go-plugin. The library's
// own runner would give it the host's standard input, hide its tracebacks, and
// leave its children behind.
type child struct {
	path         string
	output       *output
	env          []string
	socketFolder string

	alive context.Context // kill cancels it
	kill  func()          // may be called at any time, and many times

	pid       int
	handshake io.ReadCloser
	firstLine atomic.Pointer[string]
	ended     chan struct{}
	state     *os.ProcessState // set before ended is closed
}

func newChild(path string, output *output) *child {
	c := &child{path: path, output: output, ended: make(chan struct{})}
	c.alive, c.kill = context.WithCancel(context.Background())
	return c
}

// defaultEnv applies unless the user sets the same variables. The host runs calls in
// parallel itself, and a threaded BLAS would make results depend on the number of cores.
var defaultEnv = []string{"OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", "MKL_NUM_THREADS=1", "PYTHONUNBUFFERED=1"}

func (c *child) Start(context.Context) error {
	cmd := exec.CommandContext(c.alive, c.path)
	lifeline, endGroup, err := group.Prepare(cmd, c.socketFolder)
	if err != nil {
		return err
	}
	stdout, stdoutWriter := io.Pipe()
	cmd.Env = slices.Concat(defaultEnv, c.env)
	cmd.Stdin = lifeline
	cmd.Stdout = stdoutWriter
	cmd.Stderr = c.output.writer()
	drain, err := startPiped(cmd)
	if err != nil {
		endGroup()
		return explainExec(c.path, err)
	}
	c.pid = cmd.Process.Pid

	handshake, handshakeWriter := io.Pipe()
	c.handshake = handshake
	var reading sync.WaitGroup
	reading.Go(func() { c.readStdout(stdout, handshakeWriter) })
	go func() {
		_ = cmd.Wait() // ProcessState holds the same information
		endGroup()
		drain()
		_ = stdoutWriter.Close()
		reading.Wait()
		c.output.flush()
		c.state = cmd.ProcessState
		close(c.ended)
	}()
	return nil
}

// startPiped starts cmd with its own output pipes, so that cmd.Wait does not block while a child of
// the process holds them open. Once the children are killed, call drain to get the rest of the output.
func startPiped(cmd *exec.Cmd) (drain func(), err error) {
	var (
		copying sync.WaitGroup
		readers []*os.File
	)
	for _, stream := range []*io.Writer{&cmd.Stdout, &cmd.Stderr} {
		reader, writer, err := os.Pipe()
		if err != nil {
			return nil, err
		}
		defer writer.Close()
		sink := *stream
		*stream = writer
		readers = append(readers, reader)
		copying.Go(func() {
			defer reader.Close()
			_, _ = io.Copy(sink, reader)
		})
	}
	drain = func() {
		// A child that left the process group survives the kill, and would hold the pipes open for ever.
		forceClose := time.AfterFunc(drainGrace, func() {
			for _, reader := range readers {
				_ = reader.Close()
			}
		})
		defer forceClose.Stop()
		copying.Wait()
	}
	return drain, cmd.Start()
}

// readStdout passes the first line, the handshake, to go-plugin, and the rest to the user.
func (c *child) readStdout(stdout io.Reader, handshake io.WriteCloser) {
	buffered := bufio.NewReader(stdout)
	if line, _, err := buffered.ReadLine(); err == nil {
		c.firstLine.Store(new(string(line)))
		_, _ = fmt.Fprintf(handshake, "%s\n", line)
	}
	_ = handshake.Close()
	_, _ = io.Copy(c.output.writer(), buffered)
}

func explainExec(path string, err error) error {
	_, statErr := os.Stat(path)
	switch {
	case statErr != nil:
		return errors.Unwrap(statErr)
	case errors.Is(err, fs.ErrPermission):
		return errors.New("it is not executable; run chmod +x on it")
	case errors.Is(err, fs.ErrNotExist):
		return errors.New("the interpreter on its #! line is missing, or that line ends in CRLF")
	default:
		return fmt.Errorf("it cannot be started: %w", err)
	}
}

var handshakeVersion = regexp.MustCompile(`^\d+\|(\d+)\|`)

// explainStart rewords go-plugin's error, which is written for its own developers.
func (c *child) explainStart(err error) error {
	line := c.firstLine.Load()
	if line == nil {
		if c.hasEnded() {
			return fmt.Errorf("it ended before its handshake (%v)", c.state)
		}
		return err
	}
	switch version := handshakeVersion.FindStringSubmatch(*line); {
	case version == nil:
		return fmt.Errorf("it printed %.200q before its handshake; until it serves, it may print only to standard error", *line)
	case version[1] != fmt.Sprint(wire.Handshake.ProtocolVersion):
		return fmt.Errorf("it speaks protocol version %s, and this cutwork speaks %d; upgrade the older of the two",
			version[1], wire.Handshake.ProtocolVersion)
	default:
		return fmt.Errorf("its handshake %.200q will not do: %w", *line, err)
	}
}

// hasEnded reports whether the process has ended. It waits a moment, since a crash may still be under way.
func (c *child) hasEnded() bool {
	if c.pid == 0 { // it was never started
		return false
	}
	select {
	case <-c.ended:
		return true
	case <-time.After(crashGrace):
		return false
	}
}

// PluginToHost refuses an address that other users could reach.
func (c *child) PluginToHost(network, address string) (hostNetwork, hostAddress string, err error) {
	if runtime.GOOS != "windows" && (network != "unix" || filepath.Dir(address) != filepath.Clean(c.socketFolder)) {
		return "", "", errors.New("a plugin must listen on a Unix socket in PLUGIN_UNIX_SOCKET_DIR")
	}
	return network, address, nil
}

func (c *child) HostToPlugin(network, address string) (pluginNetwork, pluginAddress string, err error) {
	return network, address, nil
}

func (c *child) Wait(context.Context) error {
	<-c.ended
	return nil
}

func (c *child) Kill(context.Context) error {
	c.kill()
	return nil
}

func (c *child) Stdout() io.ReadCloser           { return c.handshake }
func (c *child) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }
func (c *child) Name() string                    { return c.path }
func (c *child) ID() string                      { return strconv.Itoa(c.pid) }
func (c *child) Diagnose(context.Context) string { return "" }
