package models

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// WriteLP writes a QUBO. It is kept to short lines, as CPLEX demands.
func WriteLP(w *codec.Writer) error {
	names := lpNames(w)
	signed := func(d maxcut.Decimal) string {
		if d.Sign() < 0 {
			return "- " + d.Abs().String()
		}
		return "+ " + d.String()
	}
	linear, pairs := w.LinearAndPairs()
	w.Line("Minimize\n obj:")
	for v, coefficient := range linear {
		w.Line("", signed(coefficient), names[v])
	}
	if len(pairs) > 0 {
		w.Line(" + [")
		for _, t := range pairs {
			w.Line("", signed(t.Coefficient.Add(t.Coefficient)), names[t.I], "*", names[t.J])
		}
		w.Line(" ] / 2")
	}
	if w.Constant.Sign() != 0 {
		w.Line("", signed(w.Constant))
	}
	w.Line("Subject To")
	if len(pairs) == 0 && len(names) > 0 { // GLPK, which reads only linear models, insists on a constraint
		w.Line(" always:", names[0], ">= 0")
	}
	w.Line("Binary")
	for _, name := range names {
		w.Line("", name)
	}
	w.Line("End")
	return nil
}

// lpNames returns the labels, with a new name for each that the format forbids.
func lpNames(w *codec.Writer) []string {
	names := make([]string, w.Variables)
	taken := map[string]bool{}
	for v := range names {
		names[v] = w.Label(v)
		taken[names[v]] = true
	}
	noted := w.Source.Labels == nil
	for v, label := range names {
		if isLPName(label) {
			continue
		}
		names[v] = notAnLPName.ReplaceAllString(label, "_")
		names[v] = names[v][:min(len(names[v]), longestName/2)]
		if !isLPName(names[v]) {
			names[v] = "x" + names[v]
		}
		if taken[names[v]] {
			names[v] += "_" + strconv.Itoa(v+1)
		}
		for taken[names[v]] {
			names[v] += "_"
		}
		taken[names[v]] = true
		if !noted {
			noted = true
			w.Note("the lp format forbids some of the labels, so %s is written as %s, and others likewise", scan.Excerpt(label), scan.Excerpt(names[v]))
		}
	}
	return names
}

const longestName = 255 // bytes

var notAnLPName = regexp.MustCompile(`[^\w.]+`)

var (
	portableName = regexp.MustCompile(`^[A-Za-z_][\w.,()!#$%&?@'{}~|]*$`)
	// reservedName matches what some reader takes for a number or a keyword. HiGHS reads "info" as infinity and "o".
	reservedName = regexp.MustCompile(`(?i)^(inf|nan|(free|subject|such|lazy|user|sos[12])$)`)
)

// isLPName is stricter than the reader. It allows only what HiGHS, SCIP, GLPK and dimod all take.
func isLPName(name string) bool {
	isKeyword := sections[strings.ToLower(name)] != noSection || reservedName.MatchString(name)
	return portableName.MatchString(name) && !isKeyword && len(name) <= longestName
}
