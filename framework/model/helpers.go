package model

import (
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// helpers are the bits that stand for parts of products. Each has a spelling, which computes it from earlier
// bits, and rows, which only its right value meets. So a search that knows nothing of helpers is still correct.
type helpers struct {
	count     int32
	spellings []maxcut.Spelling

	ands, xors map[[2]bitLiteral]bitLiteral
	copies     map[Var]maxcut.Sum
}

func newHelpers() helpers {
	return helpers{ands: map[[2]bitLiteral]bitLiteral{}, xors: map[[2]bitLiteral]bitLiteral{}, copies: map[Var]maxcut.Sum{}}
}

// addHelpers adds a bit for each digit, to spell constant + of.
func (s *rowSet) addHelpers(digits []int64, constant int64, of maxcut.Sum) maxcut.Sum {
	added := maxcut.Sum{Coefficients: digits}
	for range digits {
		added.Vertices = append(added.Vertices, int32(s.bits())+s.helpers.count)
		s.helpers.count++
	}
	s.helpers.spellings = append(s.helpers.spellings, maxcut.Spelling{Digits: added, Constant: constant, Of: of})
	return added
}

// addNumeral is addHelpers for a sum that the digits always spell exactly, which one equality can demand.
func (s *rowSet) addNumeral(digits []int64, constant int64, of maxcut.Sum) maxcut.Sum {
	added := s.addHelpers(digits, constant, of)
	row := maxcut.Row{Lower: -constant, Upper: -constant}
	row.Vertices = slices.Concat(of.Vertices, added.Vertices)
	row.Coefficients = slices.Clone(of.Coefficients)
	for _, digit := range digits {
		row.Coefficients = append(row.Coefficients, -digit)
	}
	s.merge(row)
	return added
}

// and returns the product of two literals, of which a is the lower. The penalties of its three rows add up to Rosenberg's.
func (s *rowSet) and(a, b bitLiteral) bitLiteral {
	if known, ok := s.helpers.ands[[2]bitLiteral{a, b}]; ok {
		return known
	}
	constant, count := countOf(a, b)
	both := literalOf(s.addHelpers([]int64{1}, constant-1, count).Vertices[0])
	s.helpers.ands[[2]bitLiteral{a, b}] = both
	s.addAtMost(1, a.not().asTerm(), both.asTerm())
	s.addAtMost(1, b.not().asTerm(), both.asTerm())
	s.addWhole([]literal{a.asTerm(), b.asTerm(), both.not().asTerm()}, []int64{1, 1, 1}, 1, 2)
	return both
}

// xor returns the last binary digit of the sum of two literals.
func (s *rowSet) xor(a, b bitLiteral) bitLiteral {
	if known, ok := s.helpers.xors[[2]bitLiteral{a, b}]; ok {
		return known
	}
	constant, count := countOf(a, b)
	odd := literalOf(s.addNumeral([]int64{2, 1}, constant, count).Vertices[1])
	s.helpers.xors[[2]bitLiteral{a, b}] = odd
	return odd
}

// copyOf returns a copy of an integer's digits. Products are made of the copy, so that every row has the integer itself as a whole.
func (s *rowSet) copyOf(v Var) maxcut.Sum {
	if _, known := s.helpers.copies[v]; !known {
		digits := s.digitsOf(int(v))
		s.helpers.copies[v] = s.addNumeral(digits.Coefficients, 0, digits)
	}
	return s.helpers.copies[v]
}

// countOf returns the number of literals that are 1, as a constant plus a sum of bits.
func countOf(literals ...bitLiteral) (constant int64, sum maxcut.Sum) {
	for _, l := range literals {
		slope := int64(1)
		if l.isNegated() {
			constant++
			slope = -1
		}
		sum.Vertices = append(sum.Vertices, l.bit())
		sum.Coefficients = append(sum.Coefficients, slope)
	}
	return constant, sum
}

func (l bitLiteral) asTerm() literal { return literal{bit: l.bit(), most: 1, negated: l.isNegated()} }
