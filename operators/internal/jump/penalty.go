package jump

import (
	"math"

	"github.com/cutwork-dev/cutwork/framework/integer"
)

// basePenalty is for being violated at all. To miss a bound by one typical coefficient adds 1.
const basePenalty = 0.3

type row struct {
	activity, lower, upper int64
	scale                  float64 // the inverse of its mean absolute coefficient
	weight                 float64
}

func newRows(p *integer.Program) []row {
	rows := make([]row, len(p.Rows))
	for i, r := range p.Rows {
		var total float64
		for _, t := range r.Terms {
			total += math.Abs(float64(t.Coefficient))
		}
		rows[i] = row{lower: r.Lower, upper: r.Upper, scale: float64(len(r.Terms)) / max(1, total), weight: 1}
	}
	return rows
}

func (r *row) penalty(activity int64) float64 {
	excess := max(r.lower-activity, activity-r.upper)
	if excess <= 0 {
		return 0
	}
	return float64(r.weight * (basePenalty + float64(float64(excess)*r.scale)))
}

// objective is the row that the cost must be below toBeat, which is infinite until a feasible solution is known.
type objective struct {
	toBeat float64
	scale  float64 // the inverse of the typical cost of one step
	weight float64
}

func newObjective(p *integer.Program) objective {
	var total, count float64
	for i := range p.Variables {
		v := &p.Variables[i]
		size := math.Abs(v.Cost) + math.Abs(v.Square)
		for _, pair := range v.Pairs {
			size += math.Abs(pair.Cost) / math.Sqrt(float64(len(v.Pairs))) // the terms of a random sum partly cancel
		}
		if size > 0 {
			total += size
			count++
		}
	}
	return objective{toBeat: math.Inf(1), scale: count / max(total, 1), weight: 1}
}

// lossOf returns what adding to a cost adds to the penalty. Where the row holds, the cost still counts a little.
func (o *objective) lossOf(cost, added float64) float64 {
	const whileInfeasible, whileBelow = 1e-3, 0.1
	if math.IsInf(o.toBeat, 1) {
		return float64(whileInfeasible * added * o.scale)
	}
	penalty := func(excess float64) float64 {
		if excess < 0 {
			return float64(whileBelow * excess * o.scale)
		}
		return basePenalty + float64(excess*o.scale)
	}
	return float64(o.weight * (penalty(cost-o.toBeat+added) - penalty(cost-o.toBeat)))
}

// lossOfRows returns what a step of a variable without helpers adds to the rows' penalties.
func (s *Search) lossOfRows(v int, step int64) (loss float64) {
	column := s.at.Variables[v].Column
	for _, e := range column {
		r := &s.rows[e.Index]
		loss += r.penalty(r.activity+step*e.Coefficient) - r.penalty(r.activity)
	}
	s.work += 10 + 3*len(column)
	return loss
}

func (s *Search) lossOf(v int, step int64) (loss float64) {
	if !s.at.Variables[v].FeedsHelpers() {
		return s.lossOfRows(v, step) + s.objective.lossOf(s.at.Cost, s.at.CostOf(v, step))
	}
	// Only making the move shows what the helpers do.
	before := s.at.Cost
	s.at.Set(v, s.at.Values[v]+step)
	s.seen++
	for _, change := range s.at.Changes {
		column := s.at.Variables[change.Variable].Column
		for _, e := range column {
			if r := &s.rows[e.Index]; s.seenIn[e.Index] != s.seen {
				s.seenIn[e.Index] = s.seen
				loss += r.penalty(s.at.Activities[e.Index]) - r.penalty(r.activity)
			}
		}
		s.work += 3 * len(column)
	}
	added := s.at.Cost - before
	s.at.Undo()
	return loss + s.objective.lossOf(before, added)
}
