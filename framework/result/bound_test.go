package result_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/exact"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/result"
)

func TestABetterAnswerKeepsTheListDistinct(t *testing.T) {
	const star = "from,to,weight\na,hub,1\nb,hub,2\nc,hub,4\n"
	instance, err := format.Read(strings.NewReader(star), "star.csv", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for globs, want := range map[string]string{"": "[7 5]", "a hub": "[7 4]", "b hub": "[7 5]"} {
		r := &result.Record{Sense: instance.Sense(), Distinct: strings.Fields(globs)}
		listed := [][]int{{1, 0, 0, 1}, {0, 0, 0, 1}} // the sides of a, hub, b and c
		r.SetAnswer(instance, instance.Encode(listed[0]))
		for _, sides := range listed {
			r.Solutions = append(r.Solutions, result.Solution{Value: instance.Decode(instance.Encode(sides)).Objective, Assignment: sides})
		}
		r.SetBound(instance, exact.Result{Best: instance.Encode([]int{0, 1, 0, 0}), Feasible: true}, 0)
		var values []string
		for _, s := range r.Solutions {
			values = append(values, s.Value.String())
		}
		if got := fmt.Sprint(values); got != want {
			t.Errorf("%q: got %s, want %s", globs, got, want)
		}
	}
}
