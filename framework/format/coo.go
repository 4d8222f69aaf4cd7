package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// readCOO reads dimod's "# vartype=SPIN" or BINARY, which an option may replace, and then rows "i j value".
// The variables are the indexes that occur.
func readCOO(r *reader) error {
	if err := r.readVartype(); err != nil {
		return err
	}

	var named namedEntries
	for titles := 0; r.nextUncommented(); {
		switch {
		case len(named.entries) == 0 && r.is("p", "qubo") && len(r.fields) == 6: // a qbsolv file with a line added
			return r.readQbsolvBody()
		case len(named.entries) == 0 && titles < mostTitles && !looksNumeric(r.fields[0]):
			r.skipAsTitle()
			titles++
			continue
		}
		value, err := (&columns{}).weight(r, r.fields)
		if err != nil {
			return err
		}
		var ends [2]string
		for i := range ends {
			index, err := r.integer(i, "an index", 0, math.MaxInt32)
			if err != nil {
				return err
			}
			ends[i] = strconv.Itoa(index)
		}
		if err := named.add(r, ends[0], ends[1], value); err != nil {
			return err
		}
	}
	if err := named.moveTo(r); err != nil {
		return err
	}
	if r.labels[len(r.labels)-1] == strconv.Itoa(len(r.labels)-1) {
		r.labels = nil // they are in order, so they are 0, 1, 2 and so on
	}
	return nil
}

func (r *reader) readVartype() error {
	given, declared := strings.ToLower(r.options.Vartype), ""
	if match := vartype.FindStringSubmatch(r.preamble()); match != nil {
		declared = strings.ToLower(match[1])
	}
	switch name := cmp.Or(declared, given); {
	case given != "" && name != given:
		return fileError(r.file, 1, fmt.Errorf("the file's vartype is %s, and not the %s of --vartype", excerpt(declared), given))
	case name == "spin":
		r.kind = maxcut.KindIsing
	case name != "binary":
		return fileError(r.file, 1, errors.New(`a coo file starts with "# vartype=BINARY" or "# vartype=SPIN"; `+
			`if it has no such line, give --vartype binary or --vartype spin, or for a graph --format edgelist`))
	}
	return nil
}

func vartypeOf(kind maxcut.Kind) string {
	return map[maxcut.Kind]string{maxcut.KindQUBO: "BINARY", maxcut.KindIsing: "SPIN"}[kind]
}

func writeCOO(w *writer) error {
	w.line("# vartype=" + vartypeOf(w.kind))
	for _, v := range w.untouched() {
		w.line(v, v, 0)
	}
	for _, t := range w.terms {
		w.line(t.I, t.J, withoutExponent(t.Coefficient))
	}
	return nil
}

// withoutExponent spells out every zero, since dimod silently skips a line that has an exponent.
func withoutExponent(d maxcut.Decimal) string {
	digits, power, _ := strings.Cut(d.String(), "e")
	exponent, _ := strconv.Atoi(power)
	if exponent >= 0 {
		return digits + strings.Repeat("0", exponent)
	}
	size := strings.TrimPrefix(digits, "-")
	return digits[:len(digits)-len(size)] + "0." + strings.Repeat("0", -exponent-len(size)) + size
}
