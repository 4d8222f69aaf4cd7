package model

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"strconv"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Fingerprint identifies a model by its numbers, in the order in which it has
// them. Names do not count, and nor does the way in which it is compiled.
func (m *Model) Fingerprint() string {
	hash := sha256.New()
	w := bufio.NewWriter(hash)
	line := func(mark string, d maxcut.Decimal, numbers ...int) {
		text := append(w.AvailableBuffer(), mark...)
		text = append(text, d.String()...)
		for _, n := range numbers {
			text = strconv.AppendInt(append(text, ' '), int64(n), 10)
		}
		_, _ = w.Write(append(text, '\n')) // a hash never fails
	}
	terms := func(terms []Term) {
		for _, t := range terms {
			line("+", t.Coefficient, int(t.Var))
		}
	}
	monomials := func(monomials []Monomial) {
		for _, monomial := range monomials {
			line("product", monomial.Coefficient)
			for _, f := range monomial.Factors {
				line(strconv.FormatBool(f.Negated), one, int(f.Var))
			}
		}
	}

	line(string(m.Sense), m.Objective.Constant)
	for _, v := range m.Variables {
		if v.Continuous {
			line("real from "+v.boundText(v.Lower)+" to "+v.boundText(v.Upper)+" ", one)
		} else {
			line("step", maxcut.Int(v.step()), v.Lower, v.Upper)
		}
	}
	terms(m.Objective.Terms)
	for _, p := range m.Objective.Products {
		line("*", p.Coefficient, int(p.First), int(p.Second))
	}
	monomials(m.Objective.Monomials)
	for _, c := range m.Constraints {
		line(string(c.Relation), c.Bound)
		terms(c.Terms)
		monomials(c.Monomials)
	}
	_ = w.Flush()
	return fmt.Sprintf("sha256:%x", hash.Sum(nil))
}
