package study

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/internal/suggest"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/study/internal/rules"
)

// readBestKnown sets each instance's best known value. It looks in the loader's table by
// fingerprint, and then in the study file by name. The study file takes precedence.
func (r *reader) readBestKnown(mustMatch bool) error {
	const nameColumn, fingerprintColumn, valueColumn, sourceColumn = 0, 1, 2, 3
	rows, err := csv.NewReader(strings.NewReader(r.BestKnown)).ReadAll()
	if err != nil || len(rows) > 0 && !slices.Equal(rows[0], []string{"name", "fingerprint", "value", "source"}) {
		return errors.Join(errors.New("the table of best known values needs the columns name, fingerprint, value and source"), err)
	}
	t := r.root.Table("best-known")
	var names []string
	for i := range r.study.Instances {
		in := &r.study.Instances[i]
		names = append(names, in.Name)
		row := slices.IndexFunc(rows, func(row []string) bool { return row[fingerprintColumn] == in.Fingerprint })
		if row > 0 {
			value, err := maxcut.ParseDecimal(rows[row][valueColumn])
			if err != nil {
				return fmt.Errorf("the best known value of %s: %w", rows[row][nameColumn], err)
			}
			in.BestKnown = &value
			in.Source = rows[row][sourceColumn]
		}
		if t.Has(in.Name) {
			in.BestKnown = new(config.ParseValue(t, in.Name, maxcut.ParseDecimal))
			in.Source = rules.SourceStudyFile
		}
	}
	for _, name := range t.Node.Keys() {
		if t.Node.Child(name).IsTable() {
			t.Failf(name, `a name with a dot needs quotes, as in "graph.txt" = 70`)
		}
		if mustMatch && !slices.Contains(names, name) {
			t.Failf(name, "there is no instance %q%s", name, suggest.Hint(name, names))
		}
	}
	return nil
}
