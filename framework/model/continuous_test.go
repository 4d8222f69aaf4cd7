package model_test

import (
	"errors"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

func addContinuous(m *model.Model, name string, lower, upper int) model.Var {
	m.Variables = append(m.Variables, model.Variable{Name: name, Lower: lower, Upper: upper, Continuous: true})
	return model.Var(len(m.Variables) - 1)
}

// The optimum has each variable at a half. The first two rows alone would be a network.
func TestAnOddCycleBehindOtherRowsIsRefused(t *testing.T) {
	m := modelOf("1 1 1 <= 2", "1 1 1 >= 1", "1 1 0 <= 1", "0 1 1 <= 1", "1 0 1 <= 1")
	for v := range m.Variables {
		m.Variables[v].Continuous = true
	}
	_, err := m.Compile(model.Options{})
	if _, refused := errors.AsType[*model.VariableError](err); !refused {
		t.Errorf("got %v", err)
	}
}

func TestAVariableThatStandsForACostKeepsItsBounds(t *testing.T) {
	// Both items would pay, and the limit on the cost allows only one.
	m := &model.Model{Sense: maxcut.Maximize}
	x, y := m.Binary("x"), m.Binary("y")
	cost := addContinuous(m, "cost", 0, 4)
	m.Objective.Terms = []model.Term{x.Times(whole(10)), y.Times(whole(10)), cost.Times(whole(-1))}
	m.Require("paid", []model.Term{cost.Times(whole(1)), x.Times(whole(-3)), y.Times(whole(-2))}, model.AtLeast, whole(0))
	if best, _ := optimumOf(t, compile(t, m, model.Options{})); best == nil || best.Objective.Cmp(whole(8)) != 0 {
		t.Errorf("got %+v, want 8", best)
	}
}

func TestACostWithTooManyDigitsIsRoundedToTheFeasibleSide(t *testing.T) {
	for relation, sense := range map[model.Relation]maxcut.Sense{model.AtLeast: maxcut.Minimize, model.AtMost: maxcut.Maximize} {
		m := &model.Model{Sense: sense}
		n := m.Integer("n", 0, 7)
		total := addContinuous(m, "total", -model.Unbounded, model.Unbounded)
		m.Objective.Terms = []model.Term{total.Times(whole(1))}
		m.Require("sum", []model.Term{total.Times(whole(1)), n.Times(number("-1234.5678901234567"))}, relation, whole(0))
		c := compile(t, m, model.Options{Tolerance: exactly})
		eachCut(c, func(cut maxcut.Sides) {
			if answer := c.Decode(cut); !answer.Feasible() {
				t.Errorf("with %s, a cut gives %+v", relation, answer)
			}
		})
	}
}

// A tolerance would let a makespan end below the heaviest load, or a least share above the smallest.
func TestAVariableThatCanGiveWayGetsNoTolerance(t *testing.T) {
	for relation, sense := range map[model.Relation]maxcut.Sense{model.AtLeast: maxcut.Minimize, model.AtMost: maxcut.Maximize} {
		m := &model.Model{Sense: sense}
		level := addContinuous(m, "level", -model.Unbounded, model.Unbounded)
		m.Objective.Terms = []model.Term{level.Times(whole(1))}
		for _, name := range []string{"x", "y"} {
			m.Require(name, []model.Term{level.Times(whole(1)), m.Binary(name).Times(number("-0.333333333333"))}, relation, whole(0))
		}
		if tolerance := compile(t, m, model.Options{}).Tolerance; tolerance.Sign() != 0 {
			t.Errorf("with %s, the tolerance is %v", relation, tolerance)
		}
	}
}
