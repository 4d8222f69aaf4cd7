package configs_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// lengthOfTour returns the length of the round trip that an assignment of cities to times makes, or 0 if it makes none.
func lengthOfTour(distances [][]int64, x maxcut.Sides) (length int64) {
	n, order := len(distances), []int{}
	for time := range n {
		for city := range n {
			if x.At(city*n+time) == 1 && !slices.Contains(order, city) {
				order = append(order, city)
			}
		}
		if len(order) != time+1 {
			return 0
		}
	}
	for i, city := range order {
		length += distances[city][order[(i+1)%n]]
	}
	return length
}

// tourModel is the usual QUBO of a round trip, with a penalty on each row and column that does not hold one 1.
func tourModel(t *testing.T, distances [][]int64, penalty int64) *maxcut.Problem {
	n := len(distances)
	builder, _ := maxcut.NewProblemBuilder(maxcut.KindQUBO, n*n)
	add := func(i, j int, coefficient int64) {
		if err := builder.Add(maxcut.Term{I: i, J: j, Coefficient: maxcut.Int(coefficient)}); err != nil {
			t.Fatal(err)
		}
	}
	for i := range n * n {
		add(i, i, -2*penalty)
		for j := range n * n {
			if j > i && (i/n == j/n || i%n == j%n) {
				add(i, j, 2*penalty)
			} else if i/n != j/n && j%n == (i+1)%n {
				add(i, j, distances[i/n][j/n])
			}
		}
	}
	p, err := builder.Build(maxcut.Minimize)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Cities on a line are visited best by going to the far end and back.
func TestTheSizeOfAPenaltyDoesNotMatter(t *testing.T) {
	const cities = 12
	places, distances := rand.New(rand.NewPCG(1, 1)).Perm(1000)[:cities], make([][]int64, cities)
	for a, from := range places {
		for _, to := range places {
			distances[a] = append(distances[a], int64(max(from-to, to-from)))
		}
	}
	shortest := 2 * int64(slices.Max(places)-slices.Min(places))
	for _, name := range []string{"walk-oc", "default"} {
		for _, penalty := range []int64{1000, 1e12} {
			p, s := tourModel(t, distances, penalty), usual
			s.generations = 60
			result, err := engine.Solve(t.Context(), p, plan(t, name, s, fmt.Sprint("stop.target=", shortest-2*cities*penalty)), engine.Options{Seed: 1})
			if got := lengthOfTour(distances, p.Assignment(result.Best.Sides())); err != nil || got != shortest {
				t.Errorf("%s, with a penalty of %d: got a tour of %d, want %d (%v)", name, penalty, got, shortest, err)
			}
		}
	}
}
