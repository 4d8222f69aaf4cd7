package model

import (
	"fmt"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Answer is a value for each variable, and what the model makes of them.
type Answer struct {
	Values     []int // as [Variable.Value] reads them
	Objective  maxcut.Decimal
	Violations []Violation // in the order of the constraints
}

// Feasible reports whether every constraint holds.
func (a Answer) Feasible() bool { return len(a.Violations) == 0 }

// Violation is a constraint that does not hold.
type Violation struct {
	Name     string         `json:"name"`
	Sum      maxcut.Decimal `json:"sum"`
	Relation Relation       `json:"relation"`
	Bound    maxcut.Decimal `json:"bound"`
}

func (v Violation) String() string {
	return fmt.Sprintf("%q is %v and must be %s %v", v.Name, v.Sum, v.Relation, v.Bound)
}

// Evaluate computes the objective and each constraint from the model's own numbers.
// It needs a value for each variable, and takes them to be ones that the variables allow.
// A constraint with rounded numbers may miss its bound by a little; see [Options.Tolerance].
func (m *Model) Evaluate(values []int) Answer { return m.EvaluateWithin(values, nil) }

// EvaluateWithin is [Model.Evaluate] with a tolerance as [Options] have it.
func (m *Model) EvaluateWithin(values []int, tolerance *maxcut.Decimal) Answer {
	return m.evaluate(values, m.tolerances(tolerance))
}

func (m *Model) evaluate(values []int, tolerances []maxcut.Decimal) Answer {
	answer := Answer{Values: values, Objective: m.valueOf(m.Objective, values)}
	for i, c := range m.Constraints {
		sum := m.valueOf(c.sum(), values)
		excess := sum.Sub(c.Bound)
		tooHigh := c.Relation != AtLeast && excess.Cmp(tolerances[i]) > 0
		tooLow := c.Relation != AtMost && excess.Neg().Cmp(tolerances[i]) > 0
		if tooHigh || tooLow {
			answer.Violations = append(answer.Violations, Violation{Name: c.Name, Sum: sum, Relation: c.Relation, Bound: c.Bound})
		}
	}
	return answer
}

// sum returns the left side of the constraint.
func (c Constraint) sum() Objective { return Objective{Terms: c.Terms, Monomials: c.Monomials} }

func (m *Model) valueOf(o Objective, values []int) maxcut.Decimal {
	at := func(v Var) maxcut.Decimal { return m.Variables[v].Value(values[v]) }
	sum := o.Constant
	for _, t := range o.Terms {
		sum = sum.Add(t.Coefficient.Mul(at(t.Var)))
	}
	for _, p := range o.Products {
		sum = sum.Add(p.Coefficient.Mul(at(p.First)).Mul(at(p.Second)))
	}
	for _, monomial := range o.Monomials {
		product := monomial.Coefficient
		for _, f := range monomial.Factors {
			value := at(f.Var)
			if f.Negated {
				value = one.Sub(value)
			}
			product = product.Mul(value)
		}
		sum = sum.Add(product)
	}
	return sum
}
