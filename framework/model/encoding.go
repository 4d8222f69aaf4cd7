package model

import (
	"cmp"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// encoding writes each variable as its least value plus a weighted sum of bits.
type encoding struct {
	least   []int
	starts  []int32 // variable v has the bits from starts[v] up to starts[v+1]
	weights []int64 // of each bit
}

func newEncoding(variables []Variable) encoding {
	e := encoding{least: make([]int, len(variables)), starts: make([]int32, 1, len(variables)+1)}
	for i, v := range variables {
		for _, digit := range digitsUpTo(int64(v.Upper-v.Lower) / v.step()) {
			e.weights = append(e.weights, digit*v.step())
		}
		e.least[i] = v.Lower
		e.starts = append(e.starts, int32(len(e.weights)))
	}
	return e
}

// digitsUpTo returns the fewest numbers whose subset sums are exactly 0 to most.
// They are powers of two and a remainder, the largest first.
func digitsUpTo(most int64) (digits []int64) {
	for power := int64(1); most > 0; power *= 2 {
		digits = append(digits, min(power, most))
		most -= power
	}
	slices.SortFunc(digits, func(a, b int64) int { return cmp.Compare(b, a) })
	return digits
}

func (e encoding) bits() int { return len(e.weights) }

func (e encoding) digitsOf(v int) maxcut.Sum {
	digits := maxcut.Sum{Coefficients: e.weights[e.starts[v]:e.starts[v+1]]}
	for bit := e.starts[v]; bit < e.starts[v+1]; bit++ {
		digits.Vertices = append(digits.Vertices, bit)
	}
	return digits
}

func (e encoding) width(v Var) int { return int(e.starts[v+1] - e.starts[v]) }

// integers returns the digits of each variable that has several.
func (e encoding) integers() (integers []maxcut.Sum) {
	for v := range e.least {
		if e.width(Var(v)) > 1 {
			integers = append(integers, e.digitsOf(v))
		}
	}
	return integers
}

// spellings returns a rule that picks one encoding, for each variable that can encode some value in two ways.
func (e encoding) spellings() (spellings []maxcut.Spelling) {
	for v := range e.least {
		if weights := e.weights[e.starts[v]:e.starts[v+1]]; len(weights) > 1 && !isBinaryNumber(weights) {
			digits := e.digitsOf(v)
			spellings = append(spellings, maxcut.Spelling{Digits: digits, Of: digits})
		}
	}
	return spellings
}

func isBinaryNumber(digits []int64) bool {
	for i, digit := range digits {
		if digit != 1<<(len(digits)-1-i) {
			return false
		}
	}
	return true
}

func (e encoding) decode(bits maxcut.Sides) []int {
	values := slices.Clone(e.least)
	for v := range values {
		for bit := e.starts[v]; bit < e.starts[v+1]; bit++ {
			values[v] += int(e.weights[bit]) * bits.At(int(bit))
		}
	}
	return values
}

func (e encoding) encode(values []int, bits maxcut.Sides) {
	for v, value := range values {
		rest := int64(min(max(value, -MaxBound), MaxBound) - e.least[v])
		for bit := e.starts[v]; bit < e.starts[v+1]; bit++ {
			if e.weights[bit] <= rest {
				rest -= e.weights[bit]
				bits.Set(int(bit), 1)
			}
		}
	}
}

// expand calls add with each bit of a term and its coefficient, and returns the constant that is left.
func (e encoding) expand(t Term, add func(bit int32, coefficient maxcut.Decimal)) maxcut.Decimal {
	for bit := e.starts[t.Var]; bit < e.starts[t.Var+1] && t.Coefficient.Sign() != 0; bit++ {
		add(bit, t.Coefficient.Mul(maxcut.Int(e.weights[bit])))
	}
	return t.Coefficient.Mul(maxcut.Int(int64(e.least[t.Var])))
}
