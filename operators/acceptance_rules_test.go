package operators_test

import (
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

func TestAThresholdDoesNotDependOnTheUnitOfTheWeights(t *testing.T) {
	for _, weight := range []int64{1, 7, 1000} {
		g, err := maxcut.NewGraph(4, []maxcut.Edge{{U: 0, V: 2, Weight: maxcut.Int(weight)}, {U: 1, V: 3, Weight: maxcut.Int(weight)}})
		if err != nil {
			t.Fatal(err)
		}
		none := maxcut.NewSolution(g)
		one := none.Clone()
		one.Flip(0)
		both := one.Clone()
		both.Flip(1)
		rule, call := configure(t, "threshold", params{"hot": 1.5, "cold": 1.5}), newCall(seeded(), g, 1)
		if !accepts(t, rule, call, one, both) || accepts(t, rule, call, none, both) {
			t.Errorf("with weights of %d, it does not allow the loss of exactly one edge", weight)
		}
	}
}

func TestLateAcceptanceKeepsAHistoryForEachMember(t *testing.T) {
	worth := cutsOfAMatching(t)
	rule := configure(t, "late-acceptance", params{"length": 2})
	call := newCall(seeded(), worth[0].Graph(), 1)
	population := solutions{worth[4], worth[4].Clone()}
	for generation, members := range []solutions{{worth[1], worth[3]}, population} {
		call.Generation = generation
		var err error
		if call.Memory, err = rule.Learn(t.Context(), call, operator.Outcome{Population: members}); err != nil {
			t.Fatal(err)
		}
	}

	// A child of 2 is above what the first member was two generations ago, and below what the second was.
	call.Generation = 2
	call.Parents = []operator.Parents{{First: 0}, {First: 1}}
	survivors, err := rule.Replace(t.Context(), call, population, solutions{worth[2], worth[2].Clone()}, 2)
	if err != nil {
		t.Fatal(err)
	}
	if first, second := survivors[0].Value(), survivors[1].Value(); first != 2 || second != 4 {
		t.Errorf("the members are worth %d and %d, want 2 and 4", first, second)
	}
}
