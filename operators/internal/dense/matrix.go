package dense

import (
	"fmt"
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/internal/large"
	"github.com/cutwork-dev/cutwork/internal/strength"
	"github.com/cutwork-dev/cutwork/operators/internal/weights"
)

type weight interface{ int8 | int16 }

// matrix is a graph's weights, row by row. Its columns are worked on in panels of equal width, and each row is padded to fill the last.
type matrix struct {
	size, panels int
	narrow       []int8  // nil if the weights need more
	wide         []int16 // nil if they do not

	// unit is what 1 stands for in the graph's weights, or 0 if they had to be rounded.
	unit int64
	// held is the vertex that carries a model's linear terms, or -1. Its weights are far the heaviest, so they are in no row.
	held int
	// fields are those of the cut with every spin at +1.
	fields []int32
	// movable has a bit for each vertex but the held one.
	movable []uint64
	// disorder is the usual size of a field in a random cut that has equal sides, apart from the linear terms.
	disorder float64
	// linearSpread is the standard deviation of the linear terms.
	linearSpread float64
	// meanField is the mean field with every spin at +1, apart from those terms too.
	meanField float64
}

// Check returns an error if a graph is too large and sparse to be held as a matrix.
func Check(g *maxcut.Graph) error {
	const freeEntries, entriesPerEdge = 1 << 28, 64
	if n := float64(g.NumVertices()); n*n > freeEntries+entriesPerEdge*float64(g.NumEdges()) {
		return fmt.Errorf("a graph of %d vertices and %d edges is too sparse to be held as a matrix; use lane-anneal", g.NumVertices(), g.NumEdges())
	}
	return nil
}

// strongestField bounds every field, and leaves room to add a temperature's noise.
const strongestField = 1 << 29

// matrixOf reads the graph itself and not its lowest terms, which would be a second copy of it.
var matrixOf = maxcut.NewView(func(g *maxcut.Graph) *matrix {
	n := g.NumVertices()
	m := &matrix{size: n, panels: (n + width - 1) / width, unit: g.Divisor()}
	heaviest, strongest := m.findExtremes(g)
	m.fields = make([]int32, m.panels*width)
	m.movable = make([]uint64, m.panels*width/64)
	for v := range n {
		if v != m.held {
			m.movable[v/64] |= 1 << (v % 64)
		}
	}

	scale := 1 / float64(m.unit)
	isNarrow := heaviest/m.unit <= math.MaxInt8
	if heaviest/m.unit > math.MaxInt16 || strongest/m.unit > strongestField {
		scale = min(math.MaxInt16/float64(heaviest), strongestField/float64(strongest))
		m.unit = 0
	}
	if isNarrow {
		m.narrow = fill[int8](m, g, scale)
	} else {
		m.wide = fill[int16](m, g, scale)
	}
	return m
})

// findExtremes sets the held vertex. It returns the largest weight between two others, and the largest field that one of those can have.
func (m *matrix) findExtremes(g *maxcut.Graph) (heaviest, strongest int64) {
	strengths := make([]int64, m.size)
	for v := range strengths {
		_, row := g.Neighbors(v)
		strengths[v] = strength.Of(row)
	}
	m.held = weights.Field(g, strengths)
	for v, own := range strengths {
		if v == m.held {
			continue
		}
		strongest = max(strongest, own)
		neighbors, row := g.Neighbors(v)
		firstHigher, _ := slices.BinarySearch(neighbors, int32(v))
		for i := firstHigher; i < len(row); i++ {
			if w := max(row[i], -row[i]); w > heaviest && int(neighbors[i]) != m.held {
				heaviest = w
			}
		}
	}
	return heaviest, strongest
}

// fill returns the rows, and sets what else follows from them.
func fill[W weight](m *matrix, g *maxcut.Graph, scale float64) []W {
	all := large.Make[W](m.size*m.stride(), m.size*m.stride())
	var deviations, linears []float64
	for v := range m.size {
		if v == m.held {
			continue
		}
		row := all[v*m.stride():][:m.size]
		var linear, sum, squares int64
		neighbors, edgeWeights := g.Neighbors(v)
		for i, w := range edgeWeights {
			if scale != 1 {
				w = int64(math.RoundToEven(float64(w) * scale))
			}
			if int(neighbors[i]) == m.held {
				linear = w
				continue
			}
			row[neighbors[i]] = W(w)
			sum += w
			squares += w * w
		}
		m.fields[v] = int32(linear + sum)
		linears = append(linears, float64(linear))
		m.meanField += float64(sum) / float64(m.size)
		deviations = append(deviations, math.Sqrt(max(0, float64(squares)-float64(float64(sum)*float64(sum))/float64(m.size))))
	}
	m.disorder = weights.CappedMean(deviations)
	m.linearSpread = standardDeviation(linears)
	return all
}

func standardDeviation(values []float64) float64 {
	count := float64(max(1, len(values)))
	var sum, squares float64
	for _, x := range values {
		sum += x
		squares += float64(x * x) // the conversions forbid fused multiply-adds
	}
	return math.Sqrt(max(0, squares-float64(sum*sum/count)) / count)
}

// TypicalGain returns the unit of temperature, in the unit of the fields. Linear terms lower the temperature at
// which a spin glass freezes, to about a half when they are as strong as the disorder (de Almeida and Thouless).
func (m *matrix) TypicalGain() float64 {
	return m.disorder / (1 + m.linearSpread/max(1, m.disorder))
}

func (m *matrix) stride() int { return m.panels * width }

// addRows adds some rows to the fields of a panel, and subtracts others.
func (m *matrix) addRows(k *Kernel, fields *numbers, panel int, plus, minus []int32) {
	if m.narrow == nil {
		k.add16(fields, m.wide[panel*width:], m.stride(), plus, minus)
		return
	}
	k.add8(fields, m.narrow[panel*width:], m.stride(), plus, minus)
}

// workOfRows returns what it costs to add so many rows to every panel, in the unit of [operator.Work].
func (m *matrix) workOfRows(rows int) int {
	if m.narrow == nil {
		return 4 * rows * m.panels
	}
	return 2 * rows * m.panels
}
