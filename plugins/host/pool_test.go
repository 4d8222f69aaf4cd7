package host

import (
	"context"
	"errors"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

func TestANewRunLeavesAnotherRunsGraphLoaded(t *testing.T) {
	p := &pool{concurrent: true}
	call := func(g *maxcut.Graph) *slot {
		s := p.reserve(g)
		s.users--
		return s
	}
	ended, running, next := &maxcut.Graph{}, &maxcut.Graph{}, &maxcut.Graph{}
	first, second := p.reserve(ended), p.reserve(running)
	first.users, second.users = 0, 0

	for range 3 {
		if call(next) != first || call(running) != second || len(p.slots) != 2 {
			t.Fatal("the two runs take each other's process")
		}
	}
}

// overdue is a context whose deadline has passed, and whose timer has not fired yet.
type overdue struct{ context.Context }

func (overdue) Deadline() (time.Time, bool) { return time.Time{}, true }

func TestADeadlineThatGRPCSeesFirstIsNoFailure(t *testing.T) {
	ctx, release := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer release()
	p := &process{child: &child{}}
	if err := p.explain(overdue{ctx}, status.Error(codes.DeadlineExceeded, "too late")); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestAStartOutlivesTheRunThatAskedForIt(t *testing.T) {
	shortRun, endRun := context.WithCancel(t.Context())
	ready, starts := make(chan struct{}), 0
	p := &pool{start: func(ctx context.Context) (*process, error) {
		starts++
		endRun()
		<-ready
		return &process{}, ctx.Err()
	}}
	idle := func(*process) error { return nil }

	if err := p.use(shortRun, nil, idle); !errors.Is(err, context.Canceled) {
		t.Errorf("the short run got %v", err)
	}
	close(ready)
	if err := p.use(t.Context(), nil, idle); err != nil || starts != 1 {
		t.Errorf("the next run got %v, after %d starts", err, starts)
	}
}
