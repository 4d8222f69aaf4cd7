package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Power is the chance with which a test should find an effect.
const Power = 0.8

// Detectable returns about the smallest mean that the Wilcoxon test finds with that chance, from n differences
// of some standard deviation, as the first of a family of tests. It takes the differences to be normal.
func Detectable(deviation float64, n, family int) float64 {
	const efficiency = 3 / math.Pi // of the Wilcoxon test beside the t-test
	t := distuv.StudentsT{Sigma: 1, Nu: float64(n - 1)}
	return (t.Quantile(1-Level/2/float64(family)) + t.Quantile(Power)) * deviation / math.Sqrt(efficiency*float64(n))
}

// MostSamples is where SamplesFor gives up.
const MostSamples = 10_000

// SamplesFor returns about the fewest differences at which an effect is detectable, or MostSamples.
func SamplesFor(effect, deviation float64, family int) int {
	n := FewestFor(family)
	for n < MostSamples && Detectable(deviation, n, family) > math.Abs(effect) {
		n += 1 + n/50
	}
	return min(n, MostSamples)
}
