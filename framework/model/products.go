package model

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/internal/memory"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// bitLiteral is a bit, or one minus a bit: twice the bit's index, plus 1 if it is negated.
type bitLiteral int32

func literalOf(bit int32) bitLiteral { return bitLiteral(2 * bit) }

func (l bitLiteral) bit() int32      { return int32(l >> 1) }
func (l bitLiteral) isNegated() bool { return l&1 == 1 }
func (l bitLiteral) not() bitLiteral { return l ^ 1 }

// asSum writes the literal as constant + slope × its bit.
func (l bitLiteral) asSum() (constant, slope maxcut.Decimal) {
	if l.isNegated() {
		return one, one.Neg()
	}
	return maxcut.Decimal{}, one
}

// bitProduct is a multiple of the product of some literals, which are in order and of distinct bits.
type bitProduct struct {
	literals    []bitLiteral
	coefficient maxcut.Decimal
}

// polynomial is a sum of products, in which like terms are merged.
type polynomial struct {
	products []bitProduct
	places   map[string]int
}

func (p *polynomial) add(literals []bitLiteral, coefficient maxcut.Decimal) {
	var key []byte
	for _, l := range literals {
		key = binary.AppendUvarint(key, uint64(l))
	}
	if at, known := p.places[string(key)]; known {
		p.products[at].coefficient = p.products[at].coefficient.Add(coefficient)
		return
	}
	if p.places == nil {
		p.places = map[string]int{}
	}
	p.places[string(key)] = len(p.products)
	p.products = append(p.products, bitProduct{literals: literals, coefficient: coefficient})
}

// multiply returns the product of two sums.
func multiply(left, right []bitProduct) ([]bitProduct, error) {
	if err := checkProduct(float64(len(left)) * float64(len(right))); err != nil {
		return nil, err
	}
	var sum polynomial
	for _, a := range left {
		for _, b := range right {
			literals := slices.Concat(a.literals, b.literals)
			slices.Sort(literals)
			literals = slices.Compact(literals)
			if isContradiction(literals) {
				continue
			}
			sum.add(literals, a.coefficient.Mul(b.coefficient))
		}
	}
	return sum.products, nil
}

// checkProduct returns an error if a product of so many terms would not fit in memory.
func checkProduct(terms float64) error {
	const large = 1 << 20
	if terms <= large {
		return nil
	}
	return memory.Check(fmt.Sprintf("a product of wide integers, with %.3g terms,", terms), 8*bytesPerTerm*terms)
}

// leastTerms returns a lower bound on the terms of a monomial in bits. A power k of an integer has one for any k of its digits.
func (s *rowSet) leastTerms(m Monomial) float64 {
	terms := 1.0
	powers := map[Var]int{}
	for _, f := range m.Factors {
		if digits, k := s.width(f.Var), powers[f.Var]; k < digits/2 {
			terms *= float64(digits-k) / float64(k+1)
			powers[f.Var]++
		}
	}
	return terms
}

func isContradiction(sorted []bitLiteral) bool {
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1].not() {
			return true
		}
	}
	return false
}

// reduce writes a sum of monomials as products of at most degree literals, which is 1 or 2. Helpers stand for the longer products.
func (s *rowSet) reduce(monomials []Monomial, degree int) ([]bitProduct, error) {
	var sum polynomial
	for _, m := range monomials {
		if err := checkProduct(s.leastTerms(m)); err != nil { // multiplying out would take minutes to find that
			return nil, err
		}
		products := []bitProduct{{coefficient: m.Coefficient}}
		for _, factor := range s.factorsOf(m, degree) {
			var err error
			if products, err = multiply(products, factor); err != nil {
				return nil, err
			}
		}
		for _, p := range products {
			sum.add(p.literals, p.coefficient)
		}
	}
	products := slices.DeleteFunc(sum.products, func(p bitProduct) bool { return p.coefficient.Sign() == 0 })
	for i, p := range products {
		products[i].literals = shorten(p.literals, degree, s.and)
	}
	return products, nil
}

// factorsOf returns each factor of a monomial as a sum of literals. It first
// joins the spins by their parity, since multiplying k of them out would give 2^k terms.
func (s *rowSet) factorsOf(m Monomial, degree int) (factors [][]bitProduct) {
	var spins []bitLiteral // each is 1 where its spin is -1
	for _, f := range m.Factors {
		digits := s.digitsOf(int(f.Var))
		isSpin := !f.Negated && s.least[f.Var] == -1 && slices.Equal(digits.Coefficients, []int64{2})
		if isSpin {
			spins = toggle(spins, literalOf(digits.Vertices[0]).not())
			continue
		}
		if len(digits.Vertices) > 1 && (degree == 1 || len(m.Factors) > degree) && !s.bitwise {
			digits = s.copyOf(f.Var)
		}
		factors = append(factors, sumOf(int64(s.least[f.Var]), digits, f.Negated))
	}
	for _, odd := range shorten(spins, degree, s.xor) {
		factors = append(factors, []bitProduct{{coefficient: one}, {literals: []bitLiteral{odd}, coefficient: maxcut.Int(-2)}})
	}
	return factors
}

// toggle adds a literal to a sorted set, or removes it if it is there.
func toggle(set []bitLiteral, l bitLiteral) []bitLiteral {
	at, known := slices.BinarySearch(set, l)
	if known {
		return slices.Delete(set, at, at+1)
	}
	return slices.Insert(set, at, l)
}

// sumOf returns least + digits, or one minus that, in as few terms as it can.
func sumOf(least int64, digits maxcut.Sum, negated bool) (sum []bitProduct) {
	sign := int64(1)
	if negated {
		least, sign = 1-least, -1
	}
	if len(digits.Vertices) == 1 && least+sign*digits.Coefficients[0] == 0 {
		return []bitProduct{{literals: []bitLiteral{literalOf(digits.Vertices[0]).not()}, coefficient: maxcut.Int(least)}}
	}
	if least != 0 {
		sum = append(sum, bitProduct{coefficient: maxcut.Int(least)})
	}
	for i, bit := range digits.Vertices {
		sum = append(sum, bitProduct{literals: []bitLiteral{literalOf(bit)}, coefficient: maxcut.Int(sign * digits.Coefficients[i])})
	}
	return sum
}

// shorten joins literals until at most degree are left, which is 1 or 2. It joins each half by itself, so that products share their helpers.
func shorten(literals []bitLiteral, degree int, join func(a, b bitLiteral) bitLiteral) []bitLiteral {
	if len(literals) <= degree {
		return literals
	}
	middle := (len(literals) + 1) / 2
	first := shorten(literals[:middle], 1, join)[0]
	second := shorten(literals[middle:], 1, join)[0]
	if degree == 2 {
		return []bitLiteral{first, second}
	}
	return []bitLiteral{join(min(first, second), max(first, second))}
}
