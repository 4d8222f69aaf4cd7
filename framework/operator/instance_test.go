package operator_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

func TestApplyGivesAnInitializerTheEmptyCut(t *testing.T) {
	flipFirst := operator.Definition{Name: "flip-first", New: operator.NewInitializer(func(*operator.Params) operator.Initializer {
		return operator.Each(func(_ context.Context, _ *operator.Call, _ *rand.Rand, s *maxcut.Solution) error {
			s.Flip(0)
			return nil
		})
	})}
	instance, err := flipFirst.Configure(nil)
	if err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(1, 0))
	g := maxcuttest.Graph(rng, 40, 0.3, -3, 3)
	s := maxcuttest.Solution(rng, g)
	s.SetState("mine/age", []float64{7})

	if err := instance.Apply(t.Context(), &operator.Call{Graph: g}, rng, s, nil); err != nil {
		t.Fatal(err)
	}
	want := maxcut.NewSides(g.NumVertices())
	want.Flip(0)
	if s.Sides().Hamming(want) != 0 || s.Value() != maxcuttest.Value(g, want) || len(s.AllState()) > 0 {
		t.Errorf("got the sides %v, of value %d and with the state %v", s.Sides().Ints(), s.Value(), s.AllState())
	}
}
