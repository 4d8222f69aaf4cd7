package engine

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
)

func TestNestedLoopsRunEachTaskOnceWithinTheThreads(t *testing.T) {
	for _, threads := range []int{1, 2, 5} {
		var working, ran atomic.Int64
		w := newWorkers(threads)
		work := func(cores int) {
			if now := working.Add(int64(cores)); now > int64(threads) {
				t.Errorf("%d work at once on %d threads", now, threads)
			}
			runtime.Gosched()
			working.Add(-int64(cores))
			ran.Add(1)
		}
		const rounds = 50
		for range rounds {
			w.each(4, func(i int) {
				w.each(1+2*i, func(int) { work(1) })
				w.lend(3, work)
			})
		}
		if want := int64(rounds * (1 + 3 + 5 + 7 + 4)); ran.Load() != want {
			t.Errorf("%d threads ran %d tasks, want %d", threads, ran.Load(), want)
		}
	}
}

// The inner tasks wait for each other, so the test ends only if the thread of the short task joins them.
func TestAThreadThatIsDoneJoinsALoopUnderWay(t *testing.T) {
	for long := range 2 {
		var (
			w, begun = newWorkers(2), make(chan struct{})
			both     sync.WaitGroup
			met      atomic.Int64
		)
		both.Add(2)
		w.each(2, func(i int) {
			if i != long {
				<-begun
				return
			}
			w.each(2, func(j int) {
				if j == 0 {
					close(begun)
				}
				both.Done()
				both.Wait()
				met.Add(1)
			})
		})
		if met.Load() != 2 {
			t.Errorf("%d tasks met", met.Load())
		}
	}
}
