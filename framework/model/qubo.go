package model

import (
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// qubo is a quadratic function of bits, as it is being put together.
type qubo struct {
	constant maxcut.Decimal
	linear   []maxcut.Decimal
	pairs    []maxcut.Term
}

func (q *qubo) add(i, j int32, coefficient maxcut.Decimal) {
	if i == j {
		q.reserve(int(i) + 1)
		q.linear[i] = q.linear[i].Add(coefficient)
	} else {
		q.pairs = append(q.pairs, maxcut.Term{I: int(i), J: int(j), Coefficient: coefficient})
	}
}

// reserve makes room for so many bits.
func (q *qubo) reserve(bits int) {
	for len(q.linear) < bits {
		q.linear = append(q.linear, maxcut.Decimal{})
	}
}

// addProduct adds a product of at most two literals.
func (q *qubo) addProduct(p bitProduct) {
	constants := [2]maxcut.Decimal{one, one}
	var slopes [2]maxcut.Decimal
	for i, l := range p.literals {
		constants[i], slopes[i] = l.asSum()
	}
	q.constant = q.constant.Add(p.coefficient.Mul(constants[0]).Mul(constants[1]))
	for i, l := range p.literals {
		q.add(l.bit(), l.bit(), p.coefficient.Mul(slopes[i]).Mul(constants[1-i]))
	}
	if len(p.literals) == 2 {
		q.add(p.literals[0].bit(), p.literals[1].bit(), p.coefficient.Mul(slopes[0]).Mul(slopes[1]))
	}
}

// inBits writes an objective, apart from its monomials, in the bits of its variables.
func (e encoding) inBits(o Objective) *qubo {
	q := &qubo{constant: o.Constant, linear: make([]maxcut.Decimal, e.bits()), pairs: make([]maxcut.Term, 0, len(o.Products))}
	addTerm := func(t Term) {
		constant := e.expand(t, func(bit int32, c maxcut.Decimal) { q.add(bit, bit, c) })
		q.constant = q.constant.Add(constant)
	}
	for _, t := range o.Terms {
		addTerm(t)
	}
	for _, p := range o.Products {
		// Each bit of the first variable multiplies the whole second one, and so does its least value.
		rest := e.expand(p.First.Times(p.Coefficient), func(i int32, c maxcut.Decimal) {
			linear := e.expand(p.Second.Times(c), func(j int32, c maxcut.Decimal) { q.add(i, j, c) })
			q.add(i, i, linear)
		})
		addTerm(p.Second.Times(rest))
	}
	return q
}

// build returns the problem of q over some number of bits, plus the penalties of some rows.
func (q *qubo) build(sense maxcut.Sense, bits int, penalties []penalty) (*maxcut.Problem, error) {
	b, err := maxcut.NewProblemBuilder(maxcut.KindQUBO, bits)
	if err != nil {
		return nil, err
	}
	size := len(q.pairs) + bits
	for _, p := range penalties {
		size += p.pairs()
	}
	b.Grow(size)
	b.AddConstant(q.constant)
	linear := append(slices.Clone(q.linear), make([]maxcut.Decimal, bits-len(q.linear))...)
	add := func(t maxcut.Term) {
		if t.I == t.J {
			linear[t.I] = linear[t.I].Add(t.Coefficient)
		} else if err == nil {
			err = b.Add(t)
		}
	}
	for _, t := range q.pairs {
		add(t)
	}
	for _, p := range penalties {
		b.AddConstant(p.expand(sense, add))
	}
	for bit, coefficient := range linear {
		if err == nil && coefficient.Sign() != 0 {
			err = b.Add(maxcut.Term{I: bit, J: bit, Coefficient: coefficient})
		}
	}
	if err != nil {
		return nil, err
	}
	return b.Build(sense)
}
