package maxcut

import (
	"math/bits"
	"slices"
)

// ExactValues returns the exact objective of each of some cuts of the problem's
// graph. If they are alike, it is much faster than [Problem.Value] on each.
func (p *Problem) ExactValues(cuts []*Solution) (values []Decimal) {
	if !p.graph.Rounded() || len(cuts) == 0 {
		for _, cut := range cuts {
			values = append(values, p.ValueOf(cut.value))
		}
		return values
	}
	base := cuts[0].sides
	weight := p.graph.CutWeight(base)
	for group := range slices.Chunk(cuts, 64) {
		for _, gain := range p.graph.exactGains(base, group) {
			values = append(values, p.offset.Add(p.factor.Mul(weight.Add(gain.total()))))
		}
	}
	return values
}

// exactGains returns by how much each of up to 64 cuts outweighs another, from one pass over the edges.
func (g *Graph) exactGains(base Sides, cuts []*Solution) []sum {
	moved := make([]uint64, g.NumVertices()) // a bit for each cut
	for i, cut := range cuts {
		for v := range base.Differences(cut.sides.AlignedTo(base)) {
			moved[v] |= 1 << i
		}
	}
	gains := make([]sum, len(cuts))
	for e := range g.Edges() {
		changed := moved[e.U] ^ moved[e.V]
		if changed != 0 && base.At(e.U) != base.At(e.V) {
			e.Weight = e.Weight.Neg()
		}
		for ; changed != 0; changed &= changed - 1 {
			gains[bits.TrailingZeros64(changed)].add(e.Weight)
		}
	}
	return gains
}
