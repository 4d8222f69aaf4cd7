package host

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// pool shares a plugin's processes among calls. A process holds one graph. It
// serves any number of calls at once if the plugin is concurrent, or else one.
type pool struct {
	start      func(context.Context) (*process, error)
	concurrent bool

	mutex  sync.Mutex
	slots  []*slot // the least recently used first
	closed bool
}

// slot is a place for a process.
type slot struct {
	// These two are guarded by the pool's mutex.
	graph *maxcut.Graph // that its users want
	users int

	mutex   sync.Mutex // held while the process starts or loads
	launch  *launch
	process *process
	closed  bool
}

// launch is a process that is starting. It outlives the call that asked for it,
// or a plugin that takes longer to start than a run lasts would never get to run.
type launch struct {
	cancel  context.CancelFunc
	done    chan struct{}
	process *process
	err     error
}

func newLaunch(ctx context.Context, start func(context.Context) (*process, error)) *launch {
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	l := &launch{cancel: cancel, done: make(chan struct{})}
	go func() {
		defer close(l.done)
		defer cancel()
		l.process, l.err = start(ctx)
	}()
	return l
}

var errClosed = errors.New("the plugin has been closed")

// use runs work on a process that holds g, or on any process if g is nil.
func (p *pool) use(ctx context.Context, g *maxcut.Graph, work func(*process) error) error {
	s := p.reserve(g)
	if s == nil {
		return errClosed
	}
	defer func() {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		s.users--
	}()
	proc, err := s.prepare(ctx, p.start, g)
	if err != nil {
		return err
	}
	return work(proc)
}

func (p *pool) reserve(g *maxcut.Graph) *slot {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.closed {
		return nil
	}
	i := slices.IndexFunc(p.slots, func(s *slot) bool { return (s.graph == g || g == nil) && (p.concurrent || s.users == 0) })
	if i < 0 { // the slot that has been idle longest is the least likely to be another run's
		i = slices.IndexFunc(p.slots, func(s *slot) bool { return s.users == 0 })
	}
	if i < 0 {
		i, p.slots = len(p.slots), append(p.slots, &slot{})
	}
	chosen := p.slots[i]
	chosen.users++
	if g != nil {
		chosen.graph = g
		p.slots = append(slices.Delete(p.slots, i, i+1), chosen)
	}
	return chosen
}

// prepare replaces a process only after its failure has been reported to a
// caller, so that no crash goes unseen.
func (s *slot) prepare(ctx context.Context, start func(context.Context) (*process, error), g *maxcut.Graph) (_ *process, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	switch {
	case s.closed:
		return nil, errClosed
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case s.process != nil && s.process.broken.Load():
		s.process.close()
		s.process = nil
	}
	if s.process == nil {
		if s.launch == nil {
			s.launch = newLaunch(ctx, start)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-s.launch.done:
		}
		s.process, err = s.launch.process, s.launch.err
		s.launch = nil
		if err != nil {
			return nil, err
		}
	}
	if g != nil && s.process.graph != g {
		err = s.process.load(ctx, g)
	}
	return s.process, err
}

func (p *pool) close() {
	p.mutex.Lock()
	slots := p.slots
	p.slots, p.closed = nil, true
	p.mutex.Unlock()

	var closing sync.WaitGroup
	for _, s := range slots {
		closing.Go(func() {
			s.mutex.Lock()
			defer s.mutex.Unlock()
			if s.launch != nil {
				s.launch.cancel()
				<-s.launch.done
				s.process = s.launch.process
			}
			s.closed = true
			if s.process != nil {
				s.process.close()
			}
		})
	}
	closing.Wait()
}
