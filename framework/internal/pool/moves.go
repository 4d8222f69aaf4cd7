package pool

import (
	"slices"

	"github.com/cutwork-dev/cutwork/framework/integer"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// mover finds the neighbors of a model's solution. It steps one of the variables in which
// solutions must differ, and a second if that breaks a row. The other variables follow.
type mover struct {
	pool      *Pool
	program   *integer.Program
	objective *maxcut.Graph
	leads     []bool // by variable
	follows   bool   // some variable does not lead
	at        *integer.Point
}

type step struct {
	variable int
	by       int64
}

func newMover(p *Pool) *mover {
	m := &mover{pool: p, program: integer.Of(p.graph), objective: p.objective(), follows: p.differIn != nil}
	m.leads = slices.Repeat([]bool{p.differIn == nil}, len(m.program.Variables))
	for _, vertex := range p.differIn {
		if v := m.program.VariableOf(vertex); v >= 0 {
			m.leads[v] = true
		}
	}
	return m
}

// addMoves adds the neighbors of a feasible cut. It returns its work, and stops near a limit.
func (m *mover) addMoves(cut maxcut.Sides, limit int) (work int) {
	m.at = m.program.At(m.program.Values(cut))
	type blocked struct {
		step
		row integer.Entry // with the sign of the change that it needs
	}
	var unfinished []blocked
	for v := 0; v < len(m.leads) && m.at.Work < limit; v++ {
		for _, first := range []step{{v, -1}, {v, 1}} {
			if row, broken := m.try(first); broken {
				unfinished = append(unfinished, blocked{step: first, row: row})
			}
		}
	}
	for _, b := range unfinished {
		for _, t := range m.program.Rows[b.row.Index].Terms {
			m.at.Work++
			if m.at.Work >= limit {
				return m.at.Work
			}
			second := step{variable: int(t.Index), by: b.row.Coefficient * signOf(t.Coefficient)}
			if second.variable != b.variable {
				m.try(b.step, second)
			}
		}
	}
	return m.at.Work + m.program.Size
}

func signOf(n int64) int64 { return n>>63 | 1 }

// try offers the solution that some steps lead to. If that breaks a row of the first variable, it returns the row.
func (m *mover) try(steps ...step) (row integer.Entry, broken bool) {
	at := m.at
	for _, s := range steps {
		variable := &at.Variables[s.variable]
		if value := at.Values[s.variable] + s.by; !m.leads[s.variable] || variable.IsHelper() || value < 0 || value > variable.Upper {
			return row, false
		}
	}
	defer at.Undo()
	for _, s := range steps {
		at.Set(s.variable, at.Values[s.variable]+s.by)
	}
	if m.follows {
		for _, s := range steps {
			m.follow(&at.Variables[s.variable])
		}
	}
	if at.Violated == 0 {
		m.offer()
		return row, false
	}
	for _, e := range at.Variables[steps[0].variable].Column {
		if r := &at.Rows[e.Index]; r.Excess(at.Activities[e.Index]) > 0 {
			return integer.Entry{Index: e.Index, Coefficient: signOf(r.Lower - at.Activities[e.Index])}, true
		}
	}
	return row, false
}

// follow gives their best values to the variables that share a row or a product with one that has moved.
func (m *mover) follow(moved *integer.Variable) {
	relieve := func(v int32) {
		m.at.Work++
		if !m.leads[v] {
			m.at.Relieve(int(v))
		}
	}
	for _, e := range moved.Column {
		for _, t := range m.at.Rows[e.Index].Terms {
			relieve(t.Index)
		}
	}
	for _, pair := range moved.Pairs {
		relieve(pair.Variable)
	}
}

func (m *mover) offer() {
	if -m.at.Cost < float64(m.pool.Floor()) {
		return
	}
	cut := m.program.Cut(m.at.Values)
	m.pool.add(maxcut.NewSolutionFrom(m.objective, cut).Value(), cut)
	m.at.Work += 50 + m.program.Size + m.objective.NumEdges()
}
