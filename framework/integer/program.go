// Package integer shows the model behind a graph in whole numbers, so that a search can work on values and not on bits.
//
// [Of] returns the graph's [Program], and a [Point] is a solution of it that can be changed and turned back into a cut.
// A graph without constraints is a program too, of binary variables and no rows.
package integer

import (
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Program asks for the least cost of some whole variables, such that every row holds. Treat it as read-only.
//
// A variable counts from its least value, so each starts at 0. The cost is minus the [maxcut.Solution.Objective]. It is a
// float64 that guides a search, and may be rounded, so leave the last word to [maxcut.Solution.Fitness].
type Program struct {
	Variables []Variable
	Rows      []Row
	// Size is the number of variables, row terms and pairs, which is the work of one pass over the program.
	Size int

	graph      *maxcut.Graph
	variableOf []int32 // by vertex
	helpers    []helper
}

// Variable takes the values from 0 to Upper. It costs Cost × value + Square × value², and its pairs.
type Variable struct {
	Upper        int64
	Cost, Square float64
	Pairs        []Pair // each is listed at both of its variables
	Column       []Entry
	// Digits are the vertices that spell the value.
	Digits maxcut.Sum
	// Inputs are nil unless the variable is a helper, which stands for a part of a product. They are then what it is computed from.
	Inputs []Entry

	feeds []int32 // the helpers that read it
}

// IsHelper reports whether the variable has inputs. A [Point] sets such a variable, and a search should not.
func (v *Variable) IsHelper() bool { return v.Inputs != nil }

// FeedsHelpers reports whether a change of the variable can change some helpers too.
func (v *Variable) FeedsHelpers() bool { return len(v.feeds) > 0 }

// Pair is the cost of the product with another variable.
type Pair struct {
	Variable int32
	Cost     float64
}

// Entry is a coefficient. Its index is a variable's within a row, and a row's within a column.
type Entry struct {
	Index       int32
	Coefficient int64
}

// Row holds if the sum of its terms, its activity, is from Lower to Upper. A side that can never be passed is at ±[Open].
type Row struct {
	Terms        []Entry
	Lower, Upper int64
}

// Open is beyond any activity, and yet leaves room to subtract one.
const Open = 2 * maxcut.MaxTotalWeight

// Excess returns by how much an activity misses the row's bounds. It is at most 0 if the row holds.
func (r *Row) Excess(activity int64) int64 { return max(r.Lower-activity, activity-r.Upper) }

// helper is a [maxcut.Spelling] in variables.
type helper struct {
	digits, of []Entry
	constant   int64
}

// Of returns the program of a graph. It is built once, and counts as no work.
func Of(g *maxcut.Graph) *Program { return programs.Of(g) }

var programs = maxcut.NewView(func(g *maxcut.Graph) *Program {
	c := g.Constraints()
	if c == nil {
		c = &maxcut.Constraints{Objective: g, Variables: g.NumVertices() - 1}
	}
	p := &Program{graph: g}
	p.addVariables(c)
	p.addRows(c.Rows)
	p.addCosts(c.Objective)
	p.addHelpers(c)
	return p
})

// VariableOf returns the variable that has a vertex among its digits, or -1 for slack and for the last vertex.
func (p *Program) VariableOf(vertex int) int {
	if vertex >= len(p.variableOf) {
		return -1
	}
	return int(p.variableOf[vertex])
}

func (p *Program) addVariables(c *maxcut.Constraints) {
	integerAt := make([]*maxcut.Sum, c.Variables)
	for i, digits := range c.Integers {
		for _, vertex := range digits.Vertices {
			integerAt[vertex] = &c.Integers[i]
		}
	}
	p.variableOf = make([]int32, c.Variables)
	vertices := make([]int32, c.Variables)
	unit := []int64{1}
	for vertex, integer := range integerAt {
		vertices[vertex] = int32(vertex)
		digits := maxcut.Sum{Vertices: vertices[vertex : vertex+1], Coefficients: unit}
		if integer != nil {
			digits = *integer
		}
		if unitOf(digits) != int32(vertex) {
			continue
		}
		for _, digit := range digits.Vertices {
			p.variableOf[digit] = int32(len(p.Variables))
		}
		_, upper := digits.Bounds()
		p.Variables = append(p.Variables, Variable{Upper: upper, Digits: digits})
	}
	p.Size = len(p.Variables)
}

// unitOf returns the vertex that is worth 1.
func unitOf(digits maxcut.Sum) int32 { return digits.Vertices[len(digits.Vertices)-1] }

// entriesOf appends the terms of a sum of bits, in which each integer has all its digits or none.
func (p *Program) entriesOf(entries []Entry, sum maxcut.Sum) []Entry {
	for i, vertex := range sum.Vertices {
		if v := p.VariableOf(int(vertex)); v >= 0 && unitOf(p.Variables[v].Digits) == vertex {
			entries = append(entries, Entry{Index: int32(v), Coefficient: sum.Coefficients[i]})
		}
	}
	return entries
}

func (p *Program) addRows(rows []maxcut.Row) {
	bits := 0
	for _, r := range rows {
		bits += len(r.Vertices)
	}
	terms := make([]Entry, 0, bits)
	p.Rows = make([]Row, len(rows))
	for i, r := range rows {
		start := len(terms)
		terms = p.entriesOf(terms, r.Sum)
		p.Rows[i] = Row{Terms: slices.Clip(terms[start:]), Lower: r.Lower, Upper: r.Upper}
		least, greatest := r.Bounds()
		if r.Lower <= least {
			p.Rows[i].Lower = -Open
		}
		if r.Upper >= greatest {
			p.Rows[i].Upper = Open
		}
	}
	p.Size += len(terms)

	counts := make([]int, len(p.Variables))
	for _, t := range terms {
		counts[t.Index]++
	}
	entries := make([]Entry, len(terms))
	for v, count := range counts {
		p.Variables[v].Column = entries[:0:count]
		entries = entries[count:]
	}
	for i, r := range p.Rows {
		for _, t := range r.Terms {
			v := &p.Variables[t.Index]
			v.Column = append(v.Column, Entry{Index: int32(i), Coefficient: t.Coefficient})
		}
	}
}

// addCosts reads the costs off one digit of each variable. An edge between two bits x and y is cut by x + y - 2xy, and one to the last vertex by x.
func (p *Program) addCosts(objective *maxcut.Graph) {
	digitOf := func(v int) (vertex int32, worth float64) {
		digits := p.Variables[v].Digits
		if objective.Rounded() { // the smallest digit may have lost its weights
			return digits.Vertices[0], float64(digits.Coefficients[0])
		}
		return unitOf(digits), 1
	}
	for v := range p.Variables {
		variable := &p.Variables[v]
		own, worth := digitOf(v)
		neighbors, weights := objective.Neighbors(int(own))
		squareFrom := 0.0 // the worth of the digit that gave the square
		for i, vertex := range neighbors {
			u := p.VariableOf(int(vertex))
			if u < 0 {
				continue
			}
			if u == v && squareFrom == 0 {
				squareFrom = float64(variable.Digits.Coefficients[slices.Index(variable.Digits.Vertices, vertex)])
				variable.Square = float64(weights[i]) / (worth * squareFrom)
			} else if other, otherWorth := digitOf(u); u != v && other == vertex {
				variable.Pairs = append(variable.Pairs, Pair{Variable: int32(u), Cost: 2 * float64(weights[i]) / (worth * otherWorth)})
			}
		}
		variable.Cost = -float64(objective.TotalWeightAt(int(own)))/worth - float64(variable.Square*worth)
		p.Size += len(variable.Pairs)
	}
}

// addHelpers finds the spellings that compute variables from others.
func (p *Program) addHelpers(c *maxcut.Constraints) {
	for _, s := range c.Spellings {
		digits := p.entriesOf(nil, s.Digits)
		if len(digits) == 0 || len(s.Of.Vertices) == 0 || slices.Equal(s.Digits.Vertices, s.Of.Vertices) {
			continue
		}
		h := helper{digits: digits, of: p.entriesOf(nil, s.Of), constant: s.Constant}
		for _, digit := range h.digits {
			p.Variables[digit.Index].Inputs = h.of
		}
		for _, t := range h.of {
			p.Variables[t.Index].feeds = append(p.Variables[t.Index].feeds, int32(len(p.helpers)))
		}
		p.helpers = append(p.helpers, h)
	}
}
