package cmd

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/exact"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/internal/words"
)

// The longest lists that a summary shows in full.
const (
	maxListed    = 12
	maxVariables = 24 // of a model, that are not zero
)

func newTable(w io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(w, 0, 0, 2, ' ', 0) }

// writeSummary shows a result to a person. It names the files of --out and --csv, if any, for what it leaves out.
func writeSummary(w io.Writer, r *result.Record, out, csv string) error {
	wholeResult, wholeAssignment := "--json or --out gives all", "--json, --out or --csv gives all"
	if out != "" {
		wholeResult = "all in " + out
	}
	if file := cmp.Or(out, csv); file != "" {
		wholeAssignment = "all in " + file
	}
	t := newTable(w)
	writeValue(t, r)
	switch {
	case r.Bound != nil || r.Infeasible():
	case r.Stop == engine.StopOptimal:
		fmt.Fprintln(t, "optimal\tyes, that is proven")
	default:
		fmt.Fprintln(t, "optimal\tnot known; --bound says how far from it this can be")
	}
	fmt.Fprintf(t, "found\tafter %.3f s\n", r.SecondsToBest)
	fmt.Fprintf(t, "stop\t%s, after %.3f s and %s\n", r.Stop, r.Seconds, words.Counted(r.Generations, "generation"))
	fmt.Fprintf(t, "work\t%.3g units, and %.3g when it was found\n", float64(r.Work), float64(r.WorkToBest))
	fmt.Fprintf(t, "run\tpipeline %s, seed %d, threads %d, kernel %s\n", r.Pipeline.Name, r.Seed, r.Threads, r.Kernel)
	if len(r.Fixed) > 0 {
		var fixed []string
		for _, name := range slices.Sorted(maps.Keys(r.Fixed)) {
			fixed = append(fixed, fmt.Sprintf("%s = %d", printable(name), r.Fixed[name]))
		}
		fmt.Fprintf(t, "fixed\t%s\n", inBrief(fixed, ", ", maxListed, wholeResult))
	}
	if r.Reduced != nil && r.Reduced.Edges == 0 {
		fmt.Fprintln(t, "reduced\tto nothing, so there was no need to search")
	} else if r.Reduced != nil {
		fmt.Fprintf(t, "reduced\tto %d vertices and %d edges\n", r.Reduced.Vertices, r.Reduced.Edges)
	}
	writeAssignment(t, r, wholeAssignment)
	if len(r.Solutions) > 0 {
		var values []string
		for _, s := range r.Solutions {
			values = append(values, s.Value.String())
		}
		standing := "others may be better"
		if r.SolutionsProven {
			standing = "they are proven to be the best"
		}
		fmt.Fprintf(t, "solutions\t%d, worth %s; %s\n", len(values), inBrief(values, ", ", maxListed, wholeResult), standing)
	}
	return t.Flush()
}

var boundOrigins = map[exact.Method]string{
	exact.BySearch:     "from an exact search on rounded numbers",
	exact.ByRelaxation: "from the semidefinite relaxation",
	exact.ByPieces:     "a weaker one from pieces of the graph, as the whole needs more time or memory",
	exact.ByWeights:    "a weak one from sums of weights, as nothing better was proven in time",
}

// writeValue shows how good an answer is: its value, whether it is feasible, and any bound.
func writeValue(t io.Writer, r *result.Record) {
	fmt.Fprintf(t, "%s\t%v\n", objectiveName(r.Instance.Kind), r.Value)
	if r.Feasible != nil {
		writeFeasibility(t, r.Violations)
		writeTolerance(t, r.Tolerance, r.ToleranceGiven)
	}
	if r.Bound == nil {
		return
	}
	if r.Stop == engine.StopOptimal {
		fmt.Fprintf(t, "bound\t%v, so this solution is optimal\n", r.Bound)
		return
	}
	if r.Infeasible() {
		fmt.Fprintf(t, "bound\t%v, which no feasible solution can beat, if there is any\n", r.Bound)
		return
	}
	fmt.Fprintf(t, "bound\t%v, %s\n", r.Bound, boundOrigins[r.BoundMethod])
	if r.Gap != nil {
		fmt.Fprintf(t, "gap\t%.3g%%\n", *r.Gap)
	}
}

func writeSteps(w io.Writer, r *result.Record) error {
	t := newTable(w)
	fmt.Fprintln(t, "\nstep\toperator\tcalls\tseconds\twork\tmean gain\tnew bests\tviolated cuts\tcounters")
	for _, step := range r.Steps {
		if step.Calls == 0 || step.Operator == "" {
			continue
		}
		gain, cuts := "-", "-"
		if v := step.Violated; v != nil {
			gain = fmt.Sprintf("%+.5g", step.Gain/float64(step.Solutions))
			cuts = fmt.Sprintf("%.1f -> %.1f", v.Before, v.After)
		}
		fmt.Fprintf(t, "%s\t%s\t%d\t%.3f\t%.3g\t%s\t%d\t%s\t%s\n",
			step.Name, step.Operator, step.Calls, step.Seconds, float64(step.Work), gain, step.Incumbents, cuts, ownCounters(step))
	}
	return t.Flush()
}

// ownCounters lists what a step's operator has counted, apart from its work.
func ownCounters(step result.Step) string {
	var counters []string
	for _, name := range slices.Sorted(maps.Keys(step.Counters)) {
		if name != operator.Work {
			counters = append(counters, fmt.Sprintf("%s %d", printable(name), step.Counters[name]))
		}
	}
	return cmp.Or(strings.Join(counters, ", "), "-")
}

func writeAssignment(t io.Writer, r *result.Record, rest string) {
	switch {
	case r.Instance.Kind == model.Kind:
		var set []string
		for v, value := range r.Numbers(r.Assignment) {
			if value != "0" {
				set = append(set, fmt.Sprintf("%s = %s", printable(r.Labels[v]), value))
			}
		}
		fmt.Fprintf(t, "not zero\t%s\n", cmp.Or(inBrief(set, ", ", maxVariables, rest), "none"))
	case r.Labels == nil:
		const most = 40
		var sides []string
		for _, side := range r.Assignment[:min(most+1, len(r.Assignment))] { // one extra, so that inBrief sees that the list is too long
			sides = append(sides, strconv.Itoa(side))
		}
		fmt.Fprintf(t, "sides\t%s\n", inBrief(sides, " ", most, rest))
	default:
		var names [2][]string
		for v, side := range r.Assignment {
			names[side] = append(names[side], printable(r.Labels[v]))
		}
		for side, labels := range names {
			fmt.Fprintf(t, "side %d\t%s\n", side, inBrief(labels, ", ", maxListed, rest))
		}
	}
}

// printable quotes a label that a terminal would not show as it is.
func printable(label string) string {
	if strings.ContainsFunc(label, func(r rune) bool { return !strconv.IsGraphic(r) }) {
		return strconv.Quote(label)
	}
	return label
}

// writeFeasibility says whether a model's constraints hold, and which do not.
func writeFeasibility(t io.Writer, violations []model.Violation) {
	const most = 10
	if len(violations) == 0 {
		fmt.Fprintln(t, "feasible\tyes")
		return
	}
	fmt.Fprintf(t, "feasible\tno, it breaks %s\n", words.Counted(len(violations), "constraint"))
	for _, v := range violations[:min(most, len(violations))] {
		fmt.Fprintf(t, "\t%v\n", v)
	}
	if len(violations) > most {
		fmt.Fprintln(t, "\t... (--json gives all)")
	}
}

func writeTolerance(t io.Writer, tolerance *maxcut.Decimal, given bool) {
	if given {
		fmt.Fprintf(t, "tolerance\t%v for every constraint\n", tolerance)
	} else if tolerance != nil {
		fmt.Fprintf(t, "tolerance\tup to %v for the constraints with rounded numbers\n", tolerance)
	}
}

func firstNames(violations []model.Violation) string {
	const most = 5
	var names []string
	for _, v := range violations[:min(most, len(violations))] {
		names = append(names, strconv.Quote(v.Name))
	}
	if len(violations) > most {
		names = append(names, "...")
	}
	return strings.Join(names, ", ")
}

// inBrief joins some items, or the first few if there are more than most. It then says where the rest are.
func inBrief(items []string, separator string, most int, rest string) string {
	if len(items) <= most {
		return strings.Join(items, separator)
	}
	return strings.Join(items[:most/2], separator) + " ... (" + rest + ")"
}
