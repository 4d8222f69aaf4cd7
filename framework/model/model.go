// Package model holds optimisation models as people write them: named binary,
// spin and integer variables, with a polynomial objective and constraints.
//
// [Model.Compile] turns one into a [maxcut.Problem], with the constraints as
// penalties, and [Compiled.Decode] turns a cut back into the model's own terms.
// All arithmetic is exact. docs/models.md describes the penalties.
package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Kind is what results call the form of a model.
const Kind maxcut.Kind = "model"

// MaxBound is the largest size of a variable's bound. Any JSON reader keeps such a number exact.
const MaxBound = 1 << 53

// Unbounded is the Upper of a variable that has no upper bound, and its negation
// is the Lower of one with no lower bound. [Model.Compile] must be able to derive one.
const Unbounded = math.MaxInt

// Model is an objective to optimise under constraints.
type Model struct {
	Sense       maxcut.Sense
	Variables   []Variable
	Objective   Objective
	Constraints []Constraint
}

// Var is a position in [Model.Variables].
type Var int

// Times returns the term of the variable with a coefficient.
func (v Var) Times(coefficient maxcut.Decimal) Term { return Term{Var: v, Coefficient: coefficient} }

// Term is a multiple of a variable.
type Term struct {
	Var         Var
	Coefficient maxcut.Decimal
}

// Product is a multiple of the product of two variables, which may be the same.
type Product struct {
	First, Second Var
	Coefficient   maxcut.Decimal
}

// Monomial is a multiple of the product of any number of factors, which may repeat.
type Monomial struct {
	Factors     []Factor
	Coefficient maxcut.Decimal
}

// Factor is a variable, or one minus it.
type Factor struct {
	Var     Var
	Negated bool
}

// Objective is the sum of its parts. Repeats add up, here and in a constraint.
type Objective struct {
	Constant  maxcut.Decimal
	Terms     []Term
	Products  []Product
	Monomials []Monomial
}

// Relation compares the sum of a constraint with its bound.
type Relation string

// The relations.
const (
	AtMost  Relation = "<="
	AtLeast Relation = ">="
	Equal   Relation = "="
)

// Constraint demands that the sum of its terms and monomials is in some relation to its bound.
type Constraint struct {
	Name      string
	Terms     []Term
	Relation  Relation
	Bound     maxcut.Decimal
	Monomials []Monomial
}

// Binary adds a variable that is 0 or 1.
func (m *Model) Binary(name string) Var { return m.Integer(name, 0, 1) }

// Spin adds a variable that is -1 or +1.
func (m *Model) Spin(name string) Var {
	v := m.Integer(name, -1, 1)
	m.Variables[v].Spin = true
	return v
}

// Integer adds a variable that takes the whole numbers from lower to upper.
func (m *Model) Integer(name string, lower, upper int) Var {
	m.Variables = append(m.Variables, Variable{Name: name, Lower: lower, Upper: upper})
	return Var(len(m.Variables) - 1)
}

// Require adds a constraint.
func (m *Model) Require(name string, terms []Term, relation Relation, bound maxcut.Decimal) {
	m.Constraints = append(m.Constraints, Constraint{Name: name, Terms: terms, Relation: relation, Bound: bound})
}

// check returns an error if the model is malformed.
func (m *Model) check() error {
	if m.Sense != maxcut.Minimize && m.Sense != maxcut.Maximize {
		return fmt.Errorf("a model's sense is %q or %q, not %q", maxcut.Minimize, maxcut.Maximize, m.Sense)
	}
	names := make(map[string]struct{}, len(m.Variables))
	for i, v := range m.Variables {
		names[v.Name] = struct{}{}
		switch {
		case len(names) == i: // the name added nothing
			return fmt.Errorf("two variables are called %q", v.Name)
		case v.Lower > v.Upper:
			return fmt.Errorf("the variable %q has no value from %d to %d", v.Name, v.Lower, v.Upper)
		case !isBound(-v.Lower) || !isBound(v.Upper):
			return fmt.Errorf("the variable %q has a bound beyond ±2^53", v.Name)
		case v.Decimals < 0 || v.Decimals > 0 && !v.Continuous || v.Spin && (v.Continuous || !v.isBounded()):
			return fmt.Errorf("the variable %q has decimals and is not continuous, or is a spin that lacks two whole values", v.Name)
		}
	}
	unknown := func(v Var) bool { return v < 0 || int(v) >= len(m.Variables) }
	hasUnknown := func(t Term) bool { return unknown(t.Var) }
	hasUnknownFactor := func(m Monomial) bool {
		return slices.ContainsFunc(m.Factors, func(f Factor) bool { return unknown(f.Var) })
	}
	if slices.ContainsFunc(m.Objective.Terms, hasUnknown) || slices.ContainsFunc(m.Objective.Monomials, hasUnknownFactor) ||
		slices.ContainsFunc(m.Objective.Products, func(p Product) bool { return unknown(p.First) || unknown(p.Second) }) {
		return errors.New("the objective has a variable that is not the model's")
	}
	for _, c := range m.Constraints {
		if slices.ContainsFunc(c.Terms, hasUnknown) || slices.ContainsFunc(c.Monomials, hasUnknownFactor) {
			return fmt.Errorf("the constraint %q has a variable that is not the model's", c.Name)
		}
		if c.Relation != AtMost && c.Relation != AtLeast && c.Relation != Equal {
			return fmt.Errorf("the constraint %q needs the relation %s, %s or %s, not %q", c.Name, AtMost, AtLeast, Equal, c.Relation)
		}
	}
	return nil
}

func isBound(upper int) bool { return upper == Unbounded || -MaxBound <= upper && upper <= MaxBound }
