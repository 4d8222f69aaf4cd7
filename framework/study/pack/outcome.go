package pack

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/cutwork-dev/cutwork/framework/internal/text"
	"github.com/cutwork-dev/cutwork/framework/study"
)

// Verdict is what became of one run.
type Verdict string

// The verdicts.
const (
	Matched    Verdict = "matched"
	Differs    Verdict = "differs"     // it did not repeat, or what the pack says of it cannot be true
	Timed      Verdict = "timed"       // it was made again, and cannot repeat exactly
	NotSampled Verdict = "not sampled" // only its stored value was checked
	Absent     Verdict = "absent"      // the pack has no finished run
)

// Match is the verdict on one run, and why.
type Match struct {
	Cell    study.Cell
	Verdict Verdict
	Detail  string
}

// Outcome is what a reproduction has shown.
type Outcome struct {
	// Matches has an entry for every run of the study.
	Matches []Match
	// Statistics compares timed runs with their repeats, in sentences.
	Statistics []string
	// Differences says how this machine's software differs from the pack's, and which of the pack's files have been edited.
	Differences []string
}

// Count returns the number of runs with a verdict.
func (o *Outcome) Count(verdict Verdict) (count int) {
	for _, m := range o.Matches {
		if m.Verdict == verdict {
			count++
		}
	}
	return count
}

// WriteCSV writes a row for each run.
func (o *Outcome) WriteCSV(w io.Writer) error {
	rows := [][]string{{"instance", "variant", "seed", "verdict", "detail"}}
	for _, m := range o.Matches {
		seed := strconv.FormatUint(m.Cell.Seed, 10)
		rows = append(rows, []string{text.AsCell(m.Cell.Instance.Name), text.AsCell(m.Cell.Variant.Name), seed, string(m.Verdict), text.AsCell(m.Detail)})
	}
	return csv.NewWriter(w).WriteAll(rows)
}
