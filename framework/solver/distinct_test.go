package solver_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/solver"
)

// A split and its mirror image are the same split, and the brackets of the glob stand for themselves.
func TestADistinctListHasTheBestCutOfEachSplit(t *testing.T) {
	labels := []string{"x[0]", "x[1]", "x[2]", "a", "b", "c", "d"}
	rng := rand.New(rand.NewPCG(5, 6))
	for range 5 {
		text := "source,target,weight\n"
		values := make([]int, 1<<len(labels)) // of each cut
		for v := range labels {
			for u := range v {
				weight := 1 + rng.IntN(50)
				text += fmt.Sprintf("%s,%s,%d\n", labels[u], labels[v], weight)
				for sides := range values {
					values[sides] += weight * ((sides>>u ^ sides>>v) & 1)
				}
			}
		}
		bestOfSplit := map[int]int{}
		for sides, value := range values {
			split := min(sides&7, ^sides&7)
			bestOfSplit[split] = max(bestOfSplit[split], value)
		}
		want := slices.Sorted(maps.Values(bestOfSplit))
		slices.Reverse(want)

		instance, err := format.Read(strings.NewReader(text), "g.csv", format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		options := listOptions(2 * len(want))
		options.Distinct = []string{"x[*]"}
		solved, err := solver.Solve(t.Context(), instance, options)
		if err != nil {
			t.Fatal(err)
		}
		var got []int
		for _, s := range solved.Solutions {
			got = append(got, int(s.Value.Float64()))
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v for\n%s", got, want, text)
		}
	}
}
