package integer

import (
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Point is a value for each variable of a program, feasible or not. Its helpers are always right.
// Read its fields, and change it only by its methods.
type Point struct {
	*Program
	Values     []int64
	Activities []int64 // of each row
	Cost       float64
	Violated   int // the number of rows that do not hold
	// Changes are those since the last [Point.Keep] or [Point.Undo], with those of helpers.
	Changes []Change
	// Work counts the terms and pairs that have been read. Pass it on to the call, since nothing else does.
	Work int

	slopes   []float64 // each variable's Cost, plus that of its pairs at the others' values
	keptCost float64
}

// Change is the value that a variable had before.
type Change struct {
	Variable int
	From     int64
}

// Values returns the value of each variable in a cut.
func (p *Program) Values(cut maxcut.Sides) []int64 {
	values := make([]int64, len(p.Variables))
	for v := range values {
		values[v] = p.Variables[v].Digits.At(cut)
	}
	return values
}

// Cut returns the cut that spells some values, with its helpers and slack set to match.
func (p *Program) Cut(values []int64) maxcut.Sides {
	cut := maxcut.NewSides(p.graph.NumVertices())
	for v, rest := range values {
		digits := &p.Variables[v].Digits
		for i, worth := range digits.Coefficients {
			if worth <= rest {
				rest -= worth
				cut.Flip(int(digits.Vertices[i]))
			}
		}
	}
	p.graph.Constraints().Settle(cut)
	return cut
}

// At returns the point that has some values, apart from those of the helpers.
func (p *Program) At(values []int64) *Point {
	at := &Point{
		Program: p, Values: make([]int64, len(values)), Activities: make([]int64, len(p.Rows)),
		slopes: make([]float64, len(values)), Work: len(p.Rows) + 2*len(values),
	}
	for i := range p.Rows {
		at.Violated += count(p.Rows[i].Excess(0) > 0)
	}
	for v := range values {
		at.slopes[v] = p.Variables[v].Cost
	}
	for v, value := range values {
		if value != 0 && !p.Variables[v].IsHelper() {
			at.move(v, value)
		}
	}
	for i := range p.helpers {
		at.spell(&p.helpers[i], at.move)
	}
	at.Keep()
	return at
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// CostOf returns what adding step to a variable would add to the cost, apart from any helpers that it feeds.
func (at *Point) CostOf(v int, step int64) float64 {
	slope := at.slopes[v]
	if square := at.Variables[v].Square; square != 0 {
		slope += float64(square * float64(2*at.Values[v]+step)) // these conversions forbid fused multiply-adds
	}
	return float64(slope * float64(step))
}

// Set gives a variable a value from 0 to its Upper, and sets the helpers that depend on it.
func (at *Point) Set(v int, value int64) {
	at.Changes = append(at.Changes, Change{Variable: v, From: at.Values[v]})
	at.move(v, value)
	for _, h := range at.Variables[v].feeds {
		at.spell(&at.helpers[h], at.Set)
	}
}

// spell calls set for each digit of a helper that is wrong.
func (at *Point) spell(h *helper, set func(v int, value int64)) {
	rest := h.constant
	for _, t := range h.of {
		rest += t.Coefficient * at.Values[t.Index]
	}
	for _, digit := range h.digits {
		bit := int64(count(digit.Coefficient <= rest))
		rest -= bit * digit.Coefficient
		if bit != at.Values[digit.Index] {
			set(int(digit.Index), bit)
		}
	}
	at.Work += 4 + len(h.of) + len(h.digits)
}

func (at *Point) move(v int, value int64) {
	variable := &at.Variables[v]
	step := value - at.Values[v]
	at.Cost += at.CostOf(v, step)
	at.Values[v] = value
	for _, e := range variable.Column {
		row := &at.Rows[e.Index]
		before := at.Activities[e.Index]
		after := before + step*e.Coefficient
		at.Activities[e.Index] = after
		at.Violated += count(row.Excess(after) > 0) - count(row.Excess(before) > 0)
	}
	for _, pair := range variable.Pairs {
		at.slopes[pair.Variable] += float64(pair.Cost * float64(step))
	}
	at.Work += 8 + 2*len(variable.Column) + len(variable.Pairs)
}

// Keep makes the changes final.
func (at *Point) Keep() {
	at.Changes = at.Changes[:0]
	at.keptCost = at.Cost
}

// Undo takes the changes back.
func (at *Point) Undo() {
	for _, change := range slices.Backward(at.Changes) {
		at.move(change.Variable, change.From)
	}
	at.Changes = at.Changes[:0]
	at.Cost = at.keptCost
}

// Allowed returns the values at which all of a variable's rows hold, while the others stay as they are. There are none if lower > upper.
func (at *Point) Allowed(v int) (lower, upper int64) {
	lower, upper = 0, at.Variables[v].Upper
	for _, e := range at.Variables[v].Column {
		row := &at.Rows[e.Index]
		up, down := row.Upper-at.Activities[e.Index], at.Activities[e.Index]-row.Lower
		if e.Coefficient < 0 {
			up, down = down, up
		}
		size := max(e.Coefficient, -e.Coefficient)
		upper = min(upper, at.Values[v]+floorDivide(up, size))
		lower = max(lower, at.Values[v]-floorDivide(down, size))
	}
	at.Work += 4 + 4*len(at.Variables[v].Column)
	return lower, upper
}

func floorDivide(a, positive int64) int64 {
	if positive == 1 {
		return a
	}
	return a/positive - int64(count(a%positive < 0))
}

// Cheapest returns a variable's value of least cost from lower to upper. A tie goes to the value nearest to the present one.
func (at *Point) Cheapest(v int, lower, upper int64) int64 {
	now := at.Values[v]
	best := min(max(now, lower), upper)
	middle := best
	if square := at.Variables[v].Square; square > 0 {
		middle = int64(min(max(math.Round(-at.slopes[v]/(2*square)), float64(lower)), float64(upper)))
	}
	for _, value := range [...]int64{lower, upper, middle} {
		if at.CostOf(v, value-now) < at.CostOf(v, best-now) {
			best = value
		}
	}
	return best
}

// Relieve gives a variable its cheapest allowed value, if it has one and feeds no helper. It reports whether that is a change.
func (at *Point) Relieve(v int) bool {
	if variable := &at.Variables[v]; variable.IsHelper() || variable.FeedsHelpers() {
		return false
	}
	lower, upper := at.Allowed(v)
	if lower > upper {
		return false
	}
	best := at.Cheapest(v, lower, upper)
	if best == at.Values[v] {
		return false
	}
	at.Set(v, best)
	return true
}

// RelieveIntegers does that for each variable of more than two values. So a makespan falls to the heaviest load, or rises to it.
func (at *Point) RelieveIntegers() {
	for v := range at.Variables {
		if at.Variables[v].Upper > 1 {
			at.Relieve(v)
		}
	}
	at.Work += len(at.Variables) / 2
}
