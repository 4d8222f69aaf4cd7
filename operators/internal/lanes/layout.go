package lanes

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/internal/strength"
	"github.com/cutwork-dev/cutwork/operators/internal/weights"
)

// layout is a graph compiled for the kernels: its vertices in the order of a
// sweep, each with a short program that sums the rows of its neighbors.
type layout struct {
	ready    chan struct{} // closed when the rest is set
	vertices []int32       // by row
	blocks   []block       // by tier
	// followers holds the narrow programs of the followers. Their rows come after those of the blocks.
	followers     []int32
	firstFollower int
	// shift is the number of low bits that are dropped from every weight, so that sums fit in int32.
	shift int

	measured bool
	field    int      // the vertex that is never swept, or -1
	scale    float64  // the typical gain
	scales   sync.Map // a *measurement for each Heating
	work     int      // of one sweep
}

// block is a stretch of rows of one class and tier, which is one call to a kernel.
type block struct {
	class   class
	tier    int8
	first   int // row
	program []int32
}

// blockLength bounds the time between two chances to cancel.
const blockLength = 1 << 18

func (l *layout) isDense() bool { return l.blocks[0].class == dense }

// layouts holds a *layout for each Heating, whatever its Hubs and Leeway.
var layouts = maxcut.NewView(func(*maxcut.Graph) *sync.Map { return new(sync.Map) })

// layoutOf waits for a layout, and returns nil if ctx ends first.
func layoutOf(ctx context.Context, g *maxcut.Graph, heating Heating) *layout {
	heating.Hubs, heating.Leeway = 0, 0
	stored, loaded := layouts.Of(g).LoadOrStore(heating, &layout{ready: make(chan struct{}), measured: heating.Measured})
	l := stored.(*layout)
	if !loaded {
		go l.build(g, heating.Followers) // so that a run on a huge graph can end without waiting for it
	}
	if !await(ctx, l.ready) {
		return nil
	}
	return l
}

// await reports whether something got ready before ctx ended. If ctx has ended already, the answer is always no,
// where a select alone would toss a coin. A budget of work can end it there, and that run must repeat.
func await(ctx context.Context, ready <-chan struct{}) bool {
	if ctx.Err() != nil {
		return false
	}
	select {
	case <-ready:
		return true
	case <-ctx.Done():
		return false
	}
}

func (l *layout) build(g *maxcut.Graph, followers int) {
	defer close(l.ready)
	profile := weights.Of(g)
	var vertexSizes []float64
	if l.measured { // it holds the field still, and leaves its edges out of the vertices' sizes
		vertexSizes = couplingSizes(profile)
		coupled := slices.DeleteFunc(slices.Clone(vertexSizes), func(size float64) bool { return size == 0 })
		l.field = profile.Field
		l.scale = cmp.Or(weights.CappedMean(coupled), profile.Scale)
	} else {
		vertexSizes = typicalGains(profile)
		l.field = -1
		l.scale = profile.Scale
	}
	const typicalBits = 16 // the precision that a typical gain keeps, however heavy some vertices are
	l.shift = max(0, min(shiftFor(profile.Strongest), bits.Len64(uint64(l.scale))-typicalBits))

	l.vertices = make([]int32, g.NumVertices())
	if planes := bits.Len64(uint64(profile.Heaviest)); suitsDense(g, planes) {
		l.compileDense(profile.Graph, planes)
	} else {
		follows := l.chooseFollowers(profile.Graph, followers)
		l.compile(profile.Graph, l.shapes(profile, vertexSizes, follows))
	}
	const workPerSweep, workPerVertex = 100, 3
	l.work = workPerSweep + workPerVertex*g.NumVertices()
	for _, b := range l.blocks {
		l.work += len(b.program) * workPerWord[b.class] / 100
	}
}

// workPerWord is in hundredths of the unit of [operator.Work], as measured on AVX-512.
var workPerWord = [classes]int{narrow: 25, short: 40, long: 60, hub: 35, dense: 100, leader: 30, leadingHub: 30}

func (l *layout) compileDense(g *maxcut.Graph, planes int) {
	for v := range l.vertices {
		l.vertices[v] = int32(v)
		if v == l.field {
			continue
		}
		if l.startsBlock(shape{class: dense}) || v-1 == l.field {
			l.blocks = append(l.blocks, block{class: dense, first: v})
		}
		b := &l.blocks[len(l.blocks)-1]
		b.program = appendDense(b.program, g, v, planes)
	}
}

// compile writes the programs in the graph's order, which reads it from end to
// end, and then copies them into the order of a sweep.
func (l *layout) compile(g *maxcut.Graph, shapes []shape) {
	keys := make([]uint64, len(shapes))
	rows := make([]int32, len(shapes))
	length := 0
	for v, s := range shapes {
		keys[v] = s.key(v)
		length += s.usualLength()
		if s.follows == 1 {
			keys[v] |= (1<<tierBits - 1) << (64 - tierBits) // sorts after every tier
		}
	}
	if l.field >= 0 {
		keys[l.field] |= math.MaxUint64 >> vertexBits << vertexBits // the last row, which is in no block
	}
	slices.Sort(keys)
	for row, key := range keys {
		v := int32(key & (1<<vertexBits - 1))
		l.vertices[row] = v
		rows[v] = int32(row)
	}

	follows := make([]int8, len(shapes)) // a copy that is small enough to stay in the cache, unlike shapes
	for v, s := range shapes {
		follows[v] = s.follows
	}
	var terms []term
	unsorted := make([]int32, 0, length)
	starts := make([]int, len(shapes)+1)
	for v, s := range shapes {
		neighbors, edgeWeights := g.Neighbors(v)
		shift := l.shiftAt(edgeWeights)
		terms = terms[:0]
		for i, u := range neighbors {
			terms = append(terms, term{
				weight:  quantised(edgeWeights[i], shift),
				row:     rows[u] * wordsPerRow,
				follows: follows[u],
			})
		}
		if v != l.field { // the field needs no program, and its weights may be too large for its shape
			unsorted = appendProgram(unsorted, s, terms)
		}
		starts[v+1] = len(unsorted)
	}

	sorted := make([]int32, 0, len(unsorted)) // never grows, so the blocks' programs can be slices of it
	for row, v := range l.vertices {
		if int(v) == l.field {
			break
		}
		if shapes[v].follows == 1 {
			l.followers = append(l.followers, unsorted[starts[v]:starts[v+1]]...)
			continue
		}
		l.firstFollower = row + 1
		if s := shapes[v]; l.startsBlock(s) {
			l.blocks = append(l.blocks, block{class: s.class, tier: s.tier, first: row, program: sorted[len(sorted):]})
		}
		b := &l.blocks[len(l.blocks)-1]
		sorted = append(sorted, unsorted[starts[v]:starts[v+1]]...)
		b.program = b.program[:len(b.program)+starts[v+1]-starts[v]]
	}
}

func (l *layout) startsBlock(s shape) bool {
	if len(l.blocks) == 0 {
		return true
	}
	last := &l.blocks[len(l.blocks)-1]
	return last.class != s.class || last.tier != s.tier || len(last.program) >= blockLength
}

// shiftFor returns the bits to drop from weights whose absolute values have this sum.
func shiftFor(largestSum int64) int {
	const sumBits = 29 // leaves room in an int32 for the sign, for doubling and for rounding
	return bits.Len64(uint64(largestSum)) - sumBits
}

// shiftAt returns the shift for one vertex's weights. A vertex that needs a larger shift than the rest
// is in effect warmer than it should be, but it is so heavy that it stays frozen all the same.
func (l *layout) shiftAt(edgeWeights []int64) int {
	return max(l.shift, shiftFor(strength.Of(edgeWeights)))
}

// quantised rounds a weight to the kernels' precision, the same way for both signs.
func quantised(w int64, shift int) int32 {
	sign := w>>63 | 1
	return int32((w*sign + 1<<shift>>1) >> shift * sign)
}
