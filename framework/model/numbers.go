package model

import (
	"math"
	"strconv"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

var (
	one     = maxcut.Int(1)
	half, _ = maxcut.ParseDecimal("0.5")
)

func powerOfTen(exponent int) maxcut.Decimal {
	power, _ := maxcut.ParseDecimal("1e" + strconv.Itoa(exponent))
	return power
}

// decimalsOf returns the number of a decimal's places.
func decimalsOf(d maxcut.Decimal) int {
	if d.Sign() == 0 {
		return 0
	}
	return max(0, -d.Exponent())
}

// inverse returns 1/d, if that is a short decimal.
func inverse(d maxcut.Decimal) (maxcut.Decimal, bool) { return quotient(one, d) }

// quotient returns a/b, if b is ±1 or the result is a decimal of up to 15 digits.
func quotient(a, b maxcut.Decimal) (maxcut.Decimal, bool) {
	if b.Abs().Cmp(one) == 0 {
		return a.Mul(b), true
	}
	q, err := maxcut.ParseDecimal(strconv.FormatFloat(a.Float64()/b.Float64(), 'g', 15, 64))
	return q, err == nil && q.Mul(b).Cmp(a) == 0
}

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

// eachTerm visits the coefficient of each term and monomial of a constraint, with the range of what it multiplies.
func (m *Model) eachTerm(c Constraint, visit func(coefficient maxcut.Decimal, of interval)) {
	declared := func(v Var) interval { return m.Variables[v].interval() }
	for _, t := range c.Terms {
		visit(t.Coefficient, declared(t.Var))
	}
	for _, monomial := range c.Monomials {
		visit(monomial.Coefficient, rangeOf(monomial.Factors, declared))
	}
}

// withCoefficients returns the constraint with each coefficient changed, in the order of [Model.eachTerm].
func (c Constraint) withCoefficients(change func(maxcut.Decimal) maxcut.Decimal) Constraint {
	changed := Constraint{Name: c.Name, Relation: c.Relation, Bound: c.Bound}
	for _, t := range c.Terms {
		changed.Terms = append(changed.Terms, t.Var.Times(change(t.Coefficient)))
	}
	for _, m := range c.Monomials {
		changed.Monomials = append(changed.Monomials, Monomial{Factors: m.Factors, Coefficient: change(m.Coefficient)})
	}
	return changed
}
