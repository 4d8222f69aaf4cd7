// Package sdk serves Go operators as a plugin. An operator is the same
// [operator.Definition] that runs in process, and main is one call:
//
//	func main() {
//		sdk.Serve(sdk.Plugin{Version: "1.0.0", Operators: []operator.Definition{kick}})
//	}
//
// Build it as cutwork-plugin-acme, and a pipeline can say use = "acme/kick".
package sdk

import (
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"runtime"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/keepalive"

	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/plugins/internal/wire"
)

// Plugin is what a program offers. Its name is that of its file.
type Plugin struct {
	// Version is recorded in every result that uses the plugin.
	Version   string
	Operators []operator.Definition
	// Source is the plugin's own source, as `//go:embed *.go go.mod go.sum` gives it. With it the plugin has the
	// same identity wherever it is built, so studies keep their runs, and a pack holds just what ran. It may be nil.
	Source fs.FS
}

// Serve answers cutwork until it is done with the plugin. Nothing may be
// printed to standard output before it is called. It exits the process if an
// operator's definition is invalid, or if cutwork did not start it.
func Serve(p Plugin) {
	if offers := capturing.Load(); offers != nil {
		*offers <- p
		select {} // as if it were serving, so that the rest of main does not run
	}
	s := &server{version: p.Version}
	if err := s.operators.Register(p.Operators...); err != nil {
		exit(err)
	}
	if err := s.readSource(p.Source); err != nil {
		exit(err)
	}
	if os.Getenv(wire.Handshake.MagicCookieKey) != wire.Handshake.MagicCookieValue {
		exit("This is a plugin, which cutwork starts. Try: cutwork plugin check " + os.Args[0])
	}
	// The heap is small, and every call replaces it. This untouched block, which
	// takes no real memory, spaces the collections out.
	ballast := make([]byte, wire.Ballast)
	defer runtime.KeepAlive(ballast)
	go func() {
		// Standard input ends when the host does, however that happens.
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(1)
	}()

	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig: wire.Handshake,
		Plugins:         wire.Services(s),
		Logger:          hclog.New(&hclog.LoggerOptions{Level: hclog.Error, Output: os.Stderr, DisableTime: true}),
		GRPCServer:      newServer,
	})
}

func exit(reason any) {
	fmt.Fprintln(os.Stderr, reason)
	os.Exit(1)
}

func newServer(options []grpc.ServerOption) *grpc.Server {
	const never = 100 * 365 * 24 * time.Hour
	return grpc.NewServer(append(options,
		grpc.MaxRecvMsgSize(math.MaxInt32),
		grpc.NumStreamWorkers(4),
		grpc.StaticStreamWindowSize(wire.WindowSize),
		grpc.StaticConnWindowSize(wire.WindowSize),
		// A host that is stopped, as by Ctrl-Z or Slurm, answers no ping. By default gRPC would hang up on it after two hours.
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: never}),
	)...)
}
