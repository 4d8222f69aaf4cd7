package subproblem

import "github.com/cutwork-dev/cutwork/framework/maxcut"

// RoundingError returns the most by which a cut's value can differ from its true weight, in the graph's unit.
func RoundingError(g *maxcut.Graph) int64 {
	if !g.Rounded() {
		return 0
	}
	// Each weight was first rounded to a float64, with a relative error of 2⁻⁵³, and their sizes add up to at
	// most 2⁶¹. It was then rounded to a whole number, with an error of 1/2.
	const floatError = 512
	return int64(g.NumEdges())/2 + floatError
}
