package model_test

import (
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/model/modeltest"
)

// wantOptimumOfBox compares a compiled model with brute force on whole values up to some size, among which an optimum must lie.
func wantOptimumOfBox(t *testing.T, m *model.Model, size int) {
	t.Helper()
	c := compile(t, m, model.Options{})
	best, tried := optimumOf(t, c)
	if !tried {
		t.Fatalf("%+v: the bounds stay wide", m)
	}
	wantNoBetter(t, c, best, modeltest.Solutions(boxed(m, size)), 1)
}

// Each job is optional, so no lower bound tells how late the last one ends.
func TestTheBoundOfAChainAddsUpItsDurations(t *testing.T) {
	m := &model.Model{Sense: maxcut.Minimize}
	end := m.Integer("start", 0, model.Unbounded)
	for i, job := range []string{"cut", "sew"} {
		start := end
		end = m.Integer("end of "+job, 0, model.Unbounded)
		done := m.Binary(job)
		m.Require(job, []model.Term{end.Times(whole(1)), start.Times(whole(-1)), done.Times(whole(-2 - i))}, model.AtLeast, whole(0))
		m.Objective.Terms = append(m.Objective.Terms, done.Times(whole(-10)))
	}
	m.Objective.Terms = append(m.Objective.Terms, end.Times(whole(1)))
	wantOptimumOfBox(t, m, 8)
}

// Only the objective and a constraint together bound these variables.
func TestTheObjectivesConstantCostsNoOptimum(t *testing.T) {
	for constant := -6; constant <= 6; constant++ {
		m := &model.Model{Sense: maxcut.Minimize}
		hired := m.Integer("hired", 0, model.Unbounded)
		sold := m.Integer("sold", 0, model.Unbounded)
		m.Objective = model.Objective{Constant: whole(constant), Terms: []model.Term{hired.Times(whole(2)), sold.Times(whole(-1))}}
		m.Require("made", []model.Term{sold.Times(whole(1)), hired.Times(whole(-3))}, model.AtMost, whole(0))
		m.Require("wanted", []model.Term{sold.Times(whole(1)), hired.Times(whole(-1))}, model.AtMost, whole(4))
		wantOptimumOfBox(t, m, 12)
	}
}

// A list of the best solutions needs those that are not optimal too.
func TestASmallModelKeepsEveryValueOfAWideVariable(t *testing.T) {
	const most = 2_000_000
	m := &model.Model{Sense: maxcut.Minimize}
	m.Objective.Terms = []model.Term{m.Integer("n", 0, most).Times(whole(1))}
	c := compile(t, m, model.Options{})
	for _, value := range []int{0, 1, 1000, most} {
		if got := c.Decode(c.Encode([]int{value})).Values[0]; got != value {
			t.Errorf("%d comes back as %d", value, got)
		}
	}
}
