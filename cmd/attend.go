package cmd

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

// caller is a program for which a command runs, such as the Python package. The two trade lines
// of JSON, as docs/architecture.md describes. A nil caller stands for a person.
type caller struct {
	socket string         // on which it serves operators, if it does
	batch  chan batchItem // nil unless it sends many instances for one "solve"

	mutex  sync.Mutex
	events *json.Encoder
	told   time.Time
}

type callerKey struct{}

func callerOf(cmd *cobra.Command) *caller {
	c, _ := cmd.Context().Value(callerKey{}).(*caller)
	return c
}

func (c *caller) tell(kind string, what any) {
	if c == nil {
		return
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.told = time.Now()
	_ = c.events.Encode(map[string]any{kind: what}) // if it has gone, its input ends too
}

// isDue reports whether it is time for news that is only routine.
func (c *caller) isDue() bool {
	if c == nil {
		return false
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return time.Since(c.told) > 100*time.Millisecond
}

// Write takes the place of standard error.
func (c *caller) Write(text []byte) (int, error) {
	c.tell("warning", strings.TrimSpace(string(text)))
	return len(text), nil
}

// order is a line from a caller. The first has the arguments.
type order struct {
	Args   []string
	Socket string
	Batch  bool

	Solve     *batchItem
	Last      bool // of a batch
	Stop, End bool
}

func newAttendCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "attend",
		Short:  "Run one command for the Python package",
		Args:   operands(0, 0),
		Hidden: true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // or a killed caller would take the clean-up with it
			ctx, release := untilSignal(cmd.Context())
			defer release()
			folder, err := privateFolder()
			if err != nil {
				return failed(err)
			}
			c := &caller{events: json.NewEncoder(cmd.OutOrStdout())}
			c.tell("folder", folder)
			c.obey(ctx, json.NewDecoder(cmd.InOrStdin()))
			return failed(os.RemoveAll(folder))
		},
	}
}

// privateFolder is for the caller's files. It is made here, since this process outlives a caller that is killed.
func privateFolder() (string, error) {
	const longest = 60 // leaves room in the path of a socket
	if len(os.TempDir()) > longest && runtime.GOOS != "windows" {
		return os.MkdirTemp("/tmp", "cutwork-")
	}
	return os.MkdirTemp("", "cutwork-")
}

// obey returns when the caller has ended the call, or has died.
func (c *caller) obey(ctx context.Context, orders *json.Decoder) {
	var first order
	if orders.Decode(&first) != nil || first.End {
		return
	}
	c.socket = first.Socket
	endBatch := func() {}
	if first.Batch {
		c.batch = make(chan batchItem, 1<<18) // more than a caller sends ahead, so that a stop never waits behind them
		endBatch = sync.OnceFunc(func() { close(c.batch) })
	}
	ctx, cancel := context.WithCancelCause(context.WithValue(ctx, callerKey{}, c))
	stopped := statusError{error: errors.New("stopped by its caller"), status: 128 + int(syscall.SIGINT)}
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		c.run(ctx, first.Args)
	}()

	for ended := false; ; {
		var next order
		if orders.Decode(&next) != nil || next.End {
			break
		}
		if next.Solve != nil && first.Batch && !ended {
			c.batch <- *next.Solve
		}
		if next.Stop {
			cancel(stopped)
		}
		if next.Stop || next.Last {
			ended = true
			endBatch()
		}
	}
	cancel(stopped)
	endBatch()
	select {
	case <-finished:
	case <-time.After(time.Second): // reading a large file heeds no cancellation
	}
}

func (c *caller) run(ctx context.Context, args []string) {
	var output strings.Builder
	root := newRootCommand()
	root.SetArgs(append([]string{"--quiet"}, args...))
	root.SetIn(strings.NewReader(""))
	root.SetOut(&output)
	root.SetErr(c)
	err := root.ExecuteContext(ctx)
	ending := map[string]any{"status": exitStatus(err), "output": output.String(), "error": ""}
	if err != nil {
		ending["error"] = err.Error()
	}
	c.tell("done", ending)
}
