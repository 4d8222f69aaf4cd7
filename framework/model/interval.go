package model

import "math"

// interval holds the numbers from lower to upper, either of which may be infinite.
type interval struct{ lower, upper float64 }

func point(x float64) interval { return interval{x, x} }

func (a interval) times(b interval) interval {
	p, q := product(a.lower, b.lower), product(a.lower, b.upper)
	r, s := product(a.upper, b.lower), product(a.upper, b.upper)
	return interval{min(p, q, r, s), max(p, q, r, s)}
}

func (a interval) squared() interval {
	square := a.times(a)
	square.lower = max(0, square.lower)
	return square
}

// size returns the greatest absolute value.
func (a interval) size() float64 { return max(-a.lower, a.upper) }

func (a interval) width() float64 { return a.upper - a.lower }

// product takes 0 times infinity to be 0. Its conversion forbids a fused multiply-add, which would differ between CPUs.
func product(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return float64(a * b)
}

func isInfinite(x float64) bool { return math.IsInf(x, 0) }

// rangeOf returns an interval that holds a product of factors, given one for each variable.
func rangeOf(factors []Factor, bounds func(Var) interval) interval {
	all := point(1)
	for i := 0; i < len(factors); i++ {
		f := factors[i]
		factor := bounds(f.Var)
		if f.Negated {
			factor = interval{1 - factor.upper, 1 - factor.lower}
		}
		if i+1 < len(factors) && factors[i+1] == f {
			factor = factor.squared()
			i++
		}
		all = all.times(factor)
	}
	return all
}
