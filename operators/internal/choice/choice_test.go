package choice_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/integer"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/operators/internal/choice"
)

// graphWith returns a graph of some binary variables, without costs.
func graphWith(t *testing.T, variables int, rows ...maxcut.Row) *maxcut.Graph {
	t.Helper()
	builder, err := maxcut.NewBuilder(variables + 1)
	if err != nil {
		t.Fatal(err)
	}
	free := builder.Build()
	g, err := free.WithConstraints(&maxcut.Constraints{Objective: free, Variables: variables, Rows: rows})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func row(lower, upper int64, coefficients ...int64) maxcut.Row {
	r := maxcut.Row{Lower: lower, Upper: upper}
	for v, a := range coefficients {
		if a != 0 {
			r.Vertices = append(r.Vertices, int32(v))
			r.Coefficients = append(r.Coefficients, a)
		}
	}
	return r
}

func TestAnOptionKeepsWhatItLosesAgainstTheBest(t *testing.T) {
	// The second job starts at least 2 after the first, which starts at 0, 1 or 2.
	g := graphWith(t, 6,
		row(1, 1, 1, 1, 1, 0, 0, 0),
		row(1, 1, 0, 0, 0, 1, 1, 1),
		row(2, 100, 0, -1, -2, 1, 2, 3),
	)
	got := choice.Tightened(g).Rows[2]
	if terms := fmt.Sprint(got.Terms); terms != "[{1 -1} {2 -2} {3 -2} {4 -1}]" || got.Lower != -1 || got.Upper != integer.Open {
		t.Errorf("got %v", got)
	}
}

func TestTighteningKeepsTheFeasibleSolutions(t *testing.T) {
	const variables, far = 7, 1 << 60
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func(unit int64, values ...int64) []int64 {
		coefficients := make([]int64, variables)
		for v := range coefficients {
			coefficients[v] = unit * values[rng.IntN(len(values))]
		}
		return coefficients
	}
	changed, feasible := 0, 0
	for range 500 {
		unit := []int64{1, 1, 1 << 29, 1 << 56}[rng.IntN(4)]
		g := graphWith(t, variables,
			row(1, 1, draw(1, 0, 1)...),
			row(1, 1, draw(1, 0, 1)...),
			row(-far, unit*rng.Int64N(5), draw(unit, -3, -1, 0, 1, 2, 3)...),
			row(-unit*rng.Int64N(5), far, draw(unit, -3, -1, 0, 1, 2, 3)...),
			row(-3, 4, draw(1, -3, 0, 1, 2)...),
		)
		written, p := integer.Of(g), choice.Tightened(g)
		for i, r := range p.Rows {
			if len(r.Terms) > len(written.Rows[i].Terms) {
				t.Fatalf("%v has grown to %v", written.Rows[i], r)
			}
			if !slices.Equal(r.Terms, written.Rows[i].Terms) {
				changed++
			}
		}
		for bits := range int64(1 << variables) {
			values := make([]int64, variables)
			for v := range values {
				values[v] = bits >> v & 1
			}
			holds := g.Constraints().Hold(written.Cut(values))
			if holds != (p.At(values).Violated == 0) {
				t.Fatalf("%v and %v disagree on %v", written.Rows, p.Rows, values)
			}
			if holds {
				feasible++
			}
		}
	}
	if changed < 200 || feasible < 1000 {
		t.Errorf("only %d rows changed, and only %d solutions were feasible", changed, feasible)
	}
}
