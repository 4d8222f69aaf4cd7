// Package weights measures a graph's weights, so that operators can treat a
// graph and any multiple of it alike.
package weights

import (
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/internal/strength"
)

// Profile describes a graph in its lowest terms.
type Profile struct {
	// Graph is the graph with its weights divided by Divisor. It is the original itself if that is 1.
	Graph *maxcut.Graph
	// Divisor is the greatest common divisor of the original's weights.
	Divisor int64

	// Heaviest is the largest absolute weight of Graph.
	Heaviest int64
	// Strongest is the largest strength of a vertex, which bounds every gain.
	Strongest int64

	// Field is the vertex that carries a model's linear terms, or -1 if none stands out.
	// Flipping it would flip every variable at once, so a search does better to hold it still.
	Field int

	// Scale is the mean [TypicalGain] of the vertices of Graph that have edges.
	// It is a [CappedMean], so that a few outliers, such as penalty terms, do not dominate it.
	Scale float64
}

// Of returns the profile of g, which is computed once.
func Of(g *maxcut.Graph) *Profile { return profile.Of(g) }

var profile = maxcut.NewView(func(original *maxcut.Graph) *Profile {
	p := &Profile{Graph: lowestTerms(original), Divisor: original.Divisor()}
	var gains []float64
	strengths := make([]int64, p.Graph.NumVertices())
	for v := range strengths {
		_, weights := p.Graph.Neighbors(v)
		sum, heaviest := strength.AndHeaviest(weights)
		strengths[v] = sum
		p.Heaviest = max(p.Heaviest, heaviest)
		if len(weights) > 0 {
			gains = append(gains, TypicalGain(weights))
		}
	}
	p.Strongest = slices.Max(strengths)
	p.Field = Field(p.Graph, strengths)
	p.Scale = CappedMean(gains)
	return p
})

// Field returns [Profile.Field], given the strength of each vertex. Such a vertex is over 1.5 times as strong as
// any other, and is joined to at least a quarter of all. A wrong guess loses no cut, since any one vertex may be held.
func Field(g *maxcut.Graph, strengths []int64) int {
	strongest := slices.Index(strengths, slices.Max(strengths))
	for v, other := range strengths {
		if v != strongest && strengths[strongest] <= other+other/2 {
			return -1
		}
	}
	if 4*g.Degree(strongest) < g.NumVertices() {
		return -1
	}
	return strongest
}

// CappedMean returns the mean of the values, each capped at about 16 times their 90th percentile.
func CappedMean(values []float64) (mean float64) {
	var byLength [130]int // a histogram of the values' binary exponents
	for _, value := range values {
		_, length := math.Frexp(value)
		byLength[length]++
	}
	length := 0
	for below := byLength[0]; 10*below < 9*len(values); below += byLength[length] {
		length++
	}
	ceiling := math.Ldexp(16, length)
	for _, value := range values {
		mean += min(value, ceiling)
	}
	return mean / float64(max(1, len(values)))
}

// TypicalGain returns the root mean square, over random cuts, of the gain of a vertex with these weights.
func TypicalGain(weights []int64) float64 {
	var squares float64
	for _, w := range weights {
		squares += float64(float64(w) * float64(w)) // the outer conversion forbids a fused multiply-add
	}
	return math.Sqrt(squares)
}

func lowestTerms(g *maxcut.Graph) *maxcut.Graph {
	divisor := g.Divisor()
	if divisor == 1 {
		return g
	}
	starts := []int32{0}
	neighbors := make([]int32, 0, 2*g.NumEdges())
	weights := make([]int64, 0, 2*g.NumEdges())
	for v := range g.NumVertices() {
		row, rowWeights := g.Neighbors(v)
		for _, w := range rowWeights {
			weights = append(weights, w/divisor)
		}
		neighbors = append(neighbors, row...)
		starts = append(starts, int32(len(weights)))
	}
	lowest, err := maxcut.NewGraphFromCSR(starts, neighbors, weights, maxcut.Int(1))
	if err != nil {
		panic(err) // the rows are those of a valid graph
	}
	return lowest
}
