package model

import (
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/internal/rounded"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// tolerances returns by how much each constraint may miss its bound.
func (m *Model) tolerances(given *maxcut.Decimal) []maxcut.Decimal {
	if given != nil {
		return slices.Repeat([]maxcut.Decimal{*given}, len(m.Constraints))
	}
	tolerances := make([]maxcut.Decimal, len(m.Constraints))
	givesWay := m.continuousGiveWay()
	for i, c := range m.Constraints {
		if !slices.ContainsFunc(c.Terms, func(t Term) bool { return givesWay[t.Var] }) {
			tolerances[i] = m.roundingError(c)
		}
	}
	return tolerances
}

// roundingError returns a power of ten that covers what rounding can have done to a constraint, up to the usual tolerance of MIP solvers.
func (m *Model) roundingError(c Constraint) maxcut.Decimal {
	const relative = -8 // a power of ten
	isRounded := func(t Term) bool { return rounded.Seems(t.Coefficient) }
	if !rounded.Seems(c.Bound) && len(c.Monomials) == 0 && !slices.ContainsFunc(c.Terms, isRounded) {
		return maxcut.Decimal{}
	}
	var size float64
	add := func(number maxcut.Decimal, of interval) {
		if rounded.Seems(number) {
			size += product(number.Abs().Float64(), of.size())
		}
	}
	add(c.Bound, point(1))
	m.eachTerm(c, add)
	if size == 0 {
		return maxcut.Decimal{}
	}
	exponent := rounded.Exponent
	for size <= math.Pow10(exponent-1-relative) {
		exponent--
	}
	return powerOfTen(exponent)
}

// continuousGiveWay finds the continuous variables that can always move far enough to meet their constraints, as a makespan
// can. Such a constraint never rules out a solution, so a tolerance would only shave its last digits off the objective.
func (m *Model) continuousGiveWay() []bool {
	mayRise := make([]bool, len(m.Variables))
	mayFall := make([]bool, len(m.Variables))
	for v, variable := range m.Variables {
		mayRise[v] = variable.Continuous && variable.Upper == Unbounded
		mayFall[v] = variable.Continuous && variable.Lower == -Unbounded
	}
	for _, c := range m.Constraints {
		for _, t := range c.Terms {
			risingHurts := (t.Coefficient.Sign() > 0) == (c.Relation == AtMost)
			mayRise[t.Var] = mayRise[t.Var] && c.Relation != Equal && !risingHurts
			mayFall[t.Var] = mayFall[t.Var] && c.Relation != Equal && risingHurts
		}
	}
	for v := range mayRise {
		mayRise[v] = mayRise[v] || mayFall[v]
	}
	return mayRise
}

// withoutTolerance returns constraints that hold exactly where c holds within a tolerance. The variables must be whole.
func (m *Model) withoutTolerance(c Constraint, tolerance maxcut.Decimal) []Constraint {
	if tolerance.Sign() == 0 {
		return []Constraint{c}
	}
	lower, upper := c.Bound.Sub(tolerance), c.Bound.Add(tolerance)
	if whole, least, most, ok := m.asFractions(c, lower, upper); ok {
		c, lower, upper = whole, least, most
	}
	atLeast, atMost := c, c
	atLeast.Relation, atLeast.Bound = AtLeast, lower
	atMost.Relation, atMost.Bound = AtMost, upper
	switch {
	case c.Relation == AtLeast:
		return []Constraint{atLeast}
	case c.Relation == AtMost:
		return []Constraint{atMost}
	case lower.Cmp(upper) == 0:
		c.Bound = lower
		return []Constraint{c}
	}
	return []Constraint{atLeast, atMost}
}

// asFractions multiplies a constraint by the common denominator of the fractions that its coefficients seem to be, so that
// 0.166666666667 x + 0.5 y becomes x + 3 y. It succeeds only if that provably allows the same values from lower to upper.
func (m *Model) asFractions(c Constraint, lower, upper maxcut.Decimal) (whole Constraint, least, most maxcut.Decimal, ok bool) {
	const mostDenominator = 1e6
	common := 1.0
	m.eachTerm(c, func(a maxcut.Decimal, _ interval) {
		if common <= mostDenominator {
			common *= denominator(a.Abs().Float64()*common, mostDenominator)
		}
	})
	if common > mostDenominator {
		return whole, least, most, false
	}
	scale := maxcut.Int(int64(common))
	nearest := func(a maxcut.Decimal) maxcut.Decimal {
		n, _ := a.Mul(scale).Add(half).Floor(0) // one that does not fit shows in the error below
		return maxcut.Int(n)
	}
	var sumOfErrors float64
	m.eachTerm(c, func(a maxcut.Decimal, of interval) {
		sumOfErrors += product(a.Mul(scale).Sub(nearest(a)).Abs().Float64(), of.size())
	})
	const safety = 1 + 1e-6 // against the rounding of that sum
	margin, err := maxcut.Float(sumOfErrors * safety)
	floor := func(bound maxcut.Decimal) (maxcut.Decimal, bool) {
		low, lowFits := bound.Mul(scale).Sub(margin).Floor(0)
		high, highFits := bound.Mul(scale).Add(margin).Floor(0)
		return maxcut.Int(low), err == nil && lowFits && highFits && low == high
	}
	most, mostIsSure := floor(upper)
	negated, leastIsSure := floor(lower.Neg())
	ok = (mostIsSure || c.Relation == AtLeast) && (leastIsSure || c.Relation == AtMost)
	return c.withCoefficients(nearest), negated.Neg(), most, ok
}

// denominator returns that of the first convergent of x's continued fraction that is within rounding of x, or a number above most.
func denominator(x, most float64) float64 {
	const relativeError = 1e-8
	previous, q := 0.0, 1.0
	for rest := x; q <= most; {
		multiple := float64(x * q)
		if math.Abs(multiple-math.Round(multiple)) <= relativeError*multiple {
			break
		}
		rest = 1 / (rest - math.Floor(rest))
		previous, q = q, float64(math.Floor(rest)*q)+previous
	}
	return q
}
