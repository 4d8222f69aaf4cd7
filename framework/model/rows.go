package model

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// row is a constraint, or a part of one, in bits and whole numbers. Its first coefficient is positive.
type row struct {
	maxcut.Row
	constraint int // that it came from
}

// literal is a term with a positive coefficient. It multiplies a number from 0 to most, or most minus that number.
// The number is one bit, or all the digits of an integer.
type literal struct {
	bit         int32 // the first
	most        int64
	negated     bool
	coefficient maxcut.Decimal
}

func (l literal) greatest() maxcut.Decimal { return l.coefficient.Mul(maxcut.Int(l.most)) }

func isInteger(l literal) bool { return l.most > 1 }

// rowSet turns constraints into the simplest rows that say the same.
type rowSet struct {
	encoding
	bitwise bool // an integer's digits are simplified one by one, and need not stay in proportion
	helpers helpers
	rows    []row
	bySum   map[uint64]int // the position of a row, by a hash of its sum

	current    int   // the constraint at hand
	impossible []int // constraints that no assignment can meet, alone or with an earlier one
	rounded    []int // constraints that were made a little stricter, to fit 64 bits
	scratch    []literal
}

var errTooManyDigits = errors.New("its coefficients span more than 18 digits, which is too many for an equality; round them, or split it")

// ofObjective stands in for a constraint, in the rows that tie the helpers of the objective's products.
const ofObjective = -1

func newRowSet(e encoding, bitwise bool) *rowSet {
	return &rowSet{encoding: e, bitwise: bitwise, helpers: newHelpers(), bySum: map[uint64]int{}, current: ofObjective}
}

// addModel adds the rows of a model of whole numbers, and returns its objective.
func (s *rowSet) addModel(m *Model, tolerances []maxcut.Decimal) (*qubo, error) {
	objective := s.inBits(m.Objective)
	products, err := s.reduce(m.Objective.Monomials, 2)
	if err != nil {
		return nil, err
	}
	for _, p := range products {
		objective.addProduct(p)
	}
	for i, constraint := range m.Constraints {
		s.current = i
		for _, c := range m.withoutTolerance(constraint, tolerances[i]) {
			if err := s.add(c); err != nil {
				return nil, &ConstraintError{Index: i, Name: c.Name, Err: err}
			}
		}
	}
	objective.reserve(s.bits() + int(s.helpers.count))
	return objective, nil
}

func (s *rowSet) add(c Constraint) error {
	products, err := s.reduce(c.Monomials, 1)
	if err != nil {
		return err
	}
	literals, bound := s.literalsOf(c, products)
	if bound.Sign() < 0 {
		s.markImpossible()
		return nil
	}
	var total maxcut.Decimal
	literals = slices.DeleteFunc(literals, func(l literal) bool {
		if l.coefficient.Cmp(bound) > 0 { // it alone would pass the bound, so it must be 0
			s.addAtMost(0, l)
			return true
		}
		total = total.Add(l.greatest())
		return false
	})
	switch excess := total.Sub(bound); {
	case c.Relation == Equal && excess.Sign() < 0:
		s.markImpossible()
	case c.Relation == Equal:
		return s.addEquality(literals, bound, total)
	case excess.Sign() > 0:
		s.addInequality(literals, excess)
	}
	return nil
}

// literalsOf writes a constraint as a sum of literals that is at most, or equal to, a bound.
// Its monomials are given as products of at most one bit.
func (s *rowSet) literalsOf(c Constraint, products []bitProduct) (literals []literal, bound maxcut.Decimal) {
	sign := maxcut.Int(1)
	if c.Relation == AtLeast {
		sign = sign.Neg()
	}
	bound = c.Bound.Mul(sign)
	all := s.scratch[:0]
	collect := func(bit int32, a maxcut.Decimal) { all = append(all, literal{bit: bit, most: 1, coefficient: a}) }
	for _, t := range c.Terms {
		a := t.Coefficient.Mul(sign)
		if s.bitwise || s.width(t.Var) < 2 {
			bound = bound.Sub(s.expand(t.Var.Times(a), collect))
			continue
		}
		_, most := s.digitsOf(int(t.Var)).Bounds()
		all = append(all, literal{bit: s.starts[t.Var], most: most, coefficient: a})
		bound = bound.Sub(a.Mul(maxcut.Int(int64(s.least[t.Var]))))
	}
	for _, p := range products {
		a := p.coefficient.Mul(sign)
		for _, l := range p.literals {
			constant, slope := l.asSum()
			collect(l.bit(), a.Mul(slope))
			a = a.Mul(constant)
		}
		bound = bound.Sub(a)
	}
	slices.SortFunc(all, func(a, b literal) int { return cmp.Compare(a.bit, b.bit) })
	s.scratch = all
	literals = all[:0] // merge the repeats of each bit in place
	for i := 0; i < len(all); {
		l := all[i]
		for i++; i < len(all) && all[i].bit == l.bit; i++ {
			l.coefficient = l.coefficient.Add(all[i].coefficient)
		}
		l.negated = l.coefficient.Sign() < 0
		if l.negated {
			l.coefficient = l.coefficient.Neg()
			bound = bound.Add(l.greatest())
		}
		if l.coefficient.Sign() != 0 {
			literals = append(literals, l)
		}
	}
	return literals, bound
}

// addInequality adds the rows for "sum <= bound". The excess is by how much the sum passes the bound at its greatest.
func (s *rowSet) addInequality(literals []literal, excess maxcut.Decimal) {
	var total maxcut.Decimal
	for i, l := range literals {
		if l.coefficient.Cmp(excess) > 0 { // cutting a big M down to the excess allows the same solutions
			literals[i].coefficient = excess
		}
		total = total.Add(literals[i].greatest())
	}
	bound := total.Sub(excess)

	bySize := func(a, b literal) int { return a.coefficient.Cmp(b.coefficient) }
	largest := slices.MaxFunc(literals, bySize)
	smallest := slices.MinFunc(literals, bySize)
	fitsBesideSmallest := func(l literal) bool {
		return l.bit != smallest.bit && l.coefficient.Add(smallest.coefficient).Cmp(bound) <= 0
	}
	allBits := !slices.ContainsFunc(literals, isInteger)
	switch {
	case allBits && !slices.ContainsFunc(literals, fitsBesideSmallest): // no two fit together
		s.addAtMost(1, literals...)
	case allBits && largest.coefficient.Cmp(excess) == 0 && largest.bit != smallest.bit && !fitsBesideSmallest(largest):
		for _, l := range literals { // the largest excludes each of the others, which fit together
			if l.bit < largest.bit {
				s.addAtMost(1, l, largest)
			} else if l.bit > largest.bit {
				s.addAtMost(1, largest, l)
			}
		}
	default:
		coefficients, exponent, exact := inWholeNumbers(literals, total)
		upper, _ := bound.Floor(exponent) // below the total, which fits
		if !exact {
			s.rounded = append(s.rounded, s.current)
			upper = keepBigMs(literals, coefficients, exponent, excess)
		}
		s.addWhole(literals, coefficients, 0, upper)
	}
}

// keepBigMs returns the bound of a row whose coefficients were rounded up. It raises those that were
// cut down to the excess, so that each still lifts the row when its literal is below its greatest.
func keepBigMs(literals []literal, coefficients []int64, exponent int, excess maxcut.Decimal) (upper int64) {
	room := excess.Neg() // for the other terms, while the big Ms are at their greatest
	var others int64
	for i, l := range literals {
		if l.coefficient.Cmp(excess) != 0 {
			room = room.Add(l.greatest())
			others += coefficients[i] * l.most
		}
	}
	upper, _ = room.Floor(exponent)
	bigM := others - upper
	for i, l := range literals {
		if l.coefficient.Cmp(excess) == 0 {
			coefficients[i] = bigM
			upper += bigM * l.most
		}
	}
	return upper
}

func (s *rowSet) addEquality(literals []literal, bound, total maxcut.Decimal) error {
	if len(literals) == 0 {
		return nil // 0 = 0
	}
	coefficients, exponent, exact := inWholeNumbers(literals, total)
	if !exact {
		return errTooManyDigits
	}
	negated, _ := bound.Neg().Floor(exponent) // its negation is the bound rounded up
	upper, _ := bound.Floor(exponent)
	s.addWhole(literals, coefficients, -negated, upper)
	return nil
}

// inWholeNumbers returns the coefficients as multiples of a power of ten. If that cannot be exact they are rounded up.
func inWholeNumbers(literals []literal, total maxcut.Decimal) (coefficients []int64, exponent int, exact bool) {
	finest := math.MaxInt
	for _, l := range literals {
		finest = min(finest, l.coefficient.Exponent())
	}
	for exponent = finest; ; exponent++ {
		if n, ok := total.Floor(exponent); ok && n < maxcut.MaxTotalWeight/2 { // leaves room to round up
			break
		}
	}
	coefficients = make([]int64, len(literals))
	for i, l := range literals {
		negated, _ := l.coefficient.Neg().Floor(exponent)
		coefficients[i] = -negated
	}
	return coefficients, exponent, exponent == finest
}

// addAtMost adds the row that at most so many of some literals are 1.
func (s *rowSet) addAtMost(most int64, literals ...literal) {
	s.addWhole(literals, slices.Repeat([]int64{1}, len(literals)), 0, most)
}

// addWhole adds the row "lower <= sum <= upper" in its lowest terms. The literals
// must be in the order of their bits, and the bounds must not be negative.
func (s *rowSet) addWhole(literals []literal, coefficients []int64, lower, upper int64) {
	var divisor int64 // the greatest common one
	for _, a := range coefficients {
		for a != 0 {
			divisor, a = a, divisor%a
		}
	}
	r := maxcut.Row{Lower: (lower + divisor - 1) / divisor, Upper: upper / divisor}
	r.Vertices = make([]int32, 0, len(literals))
	r.Coefficients = make([]int64, 0, len(literals))
	for i, l := range literals {
		a := coefficients[i] / divisor
		if l.negated {
			r.Lower -= a * l.most
			r.Upper -= a * l.most
			a = -a
		}
		if literals[0].negated {
			a = -a
		}
		for bit, rest := l.bit, l.most; rest > 0; bit++ {
			digit := int64(1)
			if isInteger(l) {
				digit = s.weights[bit]
			}
			r.Vertices = append(r.Vertices, bit)
			r.Coefficients = append(r.Coefficients, a*digit)
			rest -= digit
		}
	}
	if literals[0].negated {
		r.Lower, r.Upper = -r.Upper, -r.Lower
	}
	s.merge(r)
}

// merge joins a row to an earlier one of the same sum. Two inequalities often leave so narrow a range that it needs no slack.
func (s *rowSet) merge(r maxcut.Row) {
	const mixer = 0x9e3779b97f4a7c15 // 2^64 divided by the golden ratio, as in Fibonacci hashing
	var hash uint64
	for i, v := range r.Vertices {
		hash = (hash ^ hash>>29 + uint64(v)<<32 + uint64(r.Coefficients[i])) * mixer
	}
	i, known := s.bySum[hash]
	known = known && slices.Equal(s.rows[i].Vertices, r.Vertices) && slices.Equal(s.rows[i].Coefficients, r.Coefficients)
	if known {
		r.Lower = max(r.Lower, s.rows[i].Lower)
		r.Upper = min(r.Upper, s.rows[i].Upper)
	}
	switch {
	case r.Lower > r.Upper:
		s.markImpossible()
	case known:
		s.rows[i].Row = r
	default:
		s.bySum[hash] = len(s.rows)
		s.rows = append(s.rows, row{Row: r, constraint: s.current})
	}
}

// markImpossible notes that the constraint at hand cannot hold.
func (s *rowSet) markImpossible() { s.impossible = append(s.impossible, s.current) }
