package thermal

import "math"

// Levels is the number of steps in a [Geometric] series.
const Levels = 32

// Geometric returns numbers that go from first to last by a constant factor.
// It takes square roots, which every CPU rounds alike, in place of a power.
func Geometric(first, last float64) (series [Levels + 1]float64) {
	series[0], series[Levels] = first, last
	for half := Levels / 2; half > 0; half /= 2 {
		for i := half; i < Levels; i += 2 * half {
			series[i] = math.Sqrt(series[i-half] * series[i+half])
		}
	}
	return series
}
