// Package models reads and writes the formats of models with constraints: LP, OPB and MPS.
package models

import (
	"fmt"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// algebra is the part of a parser that LP and OPB share: its tokens, and the model so far.
type algebra struct {
	tokens
	draft
}

func (a *algebra) expected(what string) error {
	return a.errorAt(a.line, "expected %s, and found %v", what, a.token)
}

// number reads a number without a sign.
func (a *algebra) number() (maxcut.Decimal, error) {
	if a.kind != numberToken {
		return maxcut.Decimal{}, a.expected("a number")
	}
	text := a.text
	line := a.line
	a.advance()
	return a.parseNumber(text, line)
}

// constraintName calls a constraint without a name by its line.
func constraintName(name string, line int) string {
	if name == "" {
		return fmt.Sprint("line ", line)
	}
	return name
}

// addProduct adds a multiple of a product of variables to a sum. Only an objective keeps products of two apart from monomials.
func addProduct(sum *model.Objective, m model.Monomial) {
	if len(m.Factors) == 2 {
		sum.Products = append(sum.Products, model.Product{First: m.Factors[0].Var, Second: m.Factors[1].Var, Coefficient: m.Coefficient})
	} else {
		sum.Monomials = append(sum.Monomials, m)
	}
}

// constraintOf returns a constraint whose left side is a sum without its constant.
func constraintOf(name string, sum model.Objective) model.Constraint {
	c := model.Constraint{Name: name, Terms: slices.Clone(sum.Terms), Monomials: sum.Monomials}
	for _, p := range sum.Products {
		factors := []model.Factor{{Var: p.First}, {Var: p.Second}}
		c.Monomials = append(c.Monomials, model.Monomial{Factors: factors, Coefficient: p.Coefficient})
	}
	return c
}
