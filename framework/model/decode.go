package model

import (
	"fmt"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Decode returns what a cut of the problem's graph stands for, evaluated on the model itself.
func (c *Compiled) Decode(cut maxcut.Sides) Answer {
	values := c.encoding.decode(c.Problem.Assignment(cut))
	for _, d := range c.definitions {
		values[d.variable] = d.valueIn(c.Model, values)
	}
	return c.Model.evaluate(values, c.tolerances)
}

// Encode returns a cut that stands for a value of each variable. A fixed variable
// keeps its own, and a value that the presolve has ruled out becomes the nearest that it has not.
func (c *Compiled) Encode(values []int) maxcut.Sides {
	cut := maxcut.NewSides(c.Problem.Graph().NumVertices())
	c.encoding.encode(values, cut)
	if constraints := c.Problem.Graph().Constraints(); constraints != nil {
		constraints.Settle(cut)
	}
	return cut
}

// Bits returns the variables of the problem that spell one of the model's. There are none if it is fixed, or computed from others.
func (c *Compiled) Bits(v Var) []int32 { return c.encoding.digitsOf(int(v)).Vertices }

// BitNames returns a name for each variable of the problem. A binary variable keeps its
// name. Any other bit says what it adds: "n:+4" to the least value of n, and "limit:slack+2" to a row.
// A bit that helps to form a product is a "helper".
func (c *Compiled) BitNames() []string {
	names := make([]string, c.Problem.NumVariables())
	taken := map[string]bool{}
	for _, v := range c.Model.Variables {
		taken[v.Name] = true
	}
	nameUniquely := func(bit int32, name string) {
		names[bit] = name
		for copies := 2; taken[names[bit]]; copies++ {
			names[bit] = fmt.Sprintf("%s:%d", name, copies)
		}
		taken[names[bit]] = true
	}
	for i, v := range c.Model.Variables {
		digits := c.encoding.digitsOf(i)
		for j, bit := range digits.Vertices {
			names[bit] = v.Name
			if v.Lower != 0 || v.Upper != 1 || v.Decimals > 0 {
				nameUniquely(bit, fmt.Sprintf("%s:+%s", v.Name, v.Text(int(digits.Coefficients[j]))))
			}
		}
	}
	for _, p := range c.penalties {
		for j, bit := range p.slack.Vertices {
			nameUniquely(bit, fmt.Sprintf("%s:slack+%d", c.nameOf(p.constraint), p.slack.Coefficients[j]))
		}
	}
	for i := range c.helpers {
		nameUniquely(int32(c.encoding.bits()+i), fmt.Sprint("helper:", i+1))
	}
	if c.encoding.bits() == 0 {
		nameUniquely(0, "unused")
	}
	return names
}

// Weights returns the least and the greatest weight of a penalty. Both are 0 if there is none.
func (c *Compiled) Weights() (least, greatest maxcut.Decimal) {
	if len(c.penalties) == 0 {
		return least, greatest
	}
	byWeight := func(a, b penalty) int { return a.weight.Cmp(b.weight) }
	return slices.MinFunc(c.penalties, byWeight).weight, slices.MaxFunc(c.penalties, byWeight).weight
}
