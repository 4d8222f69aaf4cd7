package sdk

import (
	"context"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/test/bufconn"
)

// stoppedHost is the end of a connection that answers nothing for three hours, from its first minute on.
type stoppedHost struct {
	net.Conn
	began time.Time
}

func (c stoppedHost) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	if time.Since(c.began) > time.Minute {
		time.Sleep(time.Until(c.began.Add(3 * time.Hour)))
	}
	return n, err
}

func TestAStoppedHostKeepsItsConnection(t *testing.T) {
	connectionsAfterAStop := func(start func([]grpc.ServerOption) *grpc.Server) (connections int) {
		synctest.Test(t, func(t *testing.T) {
			listener := bufconn.Listen(1 << 16)
			server := start(nil)
			grpc_health_v1.RegisterHealthServer(server, health.NewServer())
			go func() { _ = server.Serve(listener) }()
			defer server.Stop()

			began := time.Now()
			dial := func(ctx context.Context, _ string) (net.Conn, error) {
				connections++
				conn, err := listener.DialContext(ctx)
				return stoppedHost{conn, began}, err
			}
			client, err := grpc.NewClient("passthrough:///plugin",
				grpc.WithContextDialer(dial), grpc.WithIdleTimeout(0), grpc.WithTransportCredentials(insecure.NewCredentials()))
			if err != nil {
				t.Fatal(err)
			}
			defer client.Close()
			for range 2 {
				if _, err := grpc_health_v1.NewHealthClient(client).Check(t.Context(), &grpc_health_v1.HealthCheckRequest{}); err != nil {
					t.Fatal(err)
				}
				time.Sleep(4 * time.Hour) // on the test's own clock
			}
		})
		return connections
	}
	if got := connectionsAfterAStop(func([]grpc.ServerOption) *grpc.Server { return grpc.NewServer() }); got != 2 {
		t.Errorf("gRPC's defaults took %d connections, so this test shows nothing", got)
	}
	if got := connectionsAfterAStop(newServer); got != 1 {
		t.Errorf("the host needed %d connections", got)
	}
}
