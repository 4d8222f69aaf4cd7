package solution

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
)

// Fixed holds the values that some variables must take, by name.
type Fixed map[string]int

// Set adds a value that is written as NAME=VALUE.
func (f Fixed) Set(setting string) error {
	at := strings.LastIndex(setting, "=")
	if at < 0 {
		return fmt.Errorf("expected NAME=VALUE, and found %s", scan.Excerpt(setting))
	}
	return f.add(scan.Trim(setting[:at]), scan.Trim(setting[at+1:]))
}

func (f Fixed) add(name, text string) error {
	value, whole := scan.WholeNumber(text)
	if !whole {
		return fmt.Errorf("the value of %s must be a whole number, not %s", scan.Excerpt(name), scan.Excerpt(text))
	}
	if earlier, ok := f[name]; ok && earlier != int(value) {
		return fmt.Errorf("%s cannot be both %d and %d", scan.Excerpt(name), earlier, value)
	}
	f[name] = int(value)
	return nil
}

// Read adds the values of a file: lines of NAME=VALUE, or a table of names and values.
func (f Fixed) Read(r io.Reader, name string) error {
	d, err := scan.Open(r, name, "")
	if err != nil {
		return err
	}
	rows := d.Rows()
	if !rows.Next() {
		return scan.ErrorAt(name, 0, errors.New("the file fixes nothing; give it lines of NAME=VALUE"))
	}
	if isSetting(rows.Line) {
		return f.readSettings(d)
	}
	if err := d.FindLayout(); err != nil {
		return err
	}
	return f.readTable(d)
}

// isSetting tells NAME=VALUE from Excel's "sep=;", and from a table's row with an = in its name.
func isSetting(line string) bool {
	at := strings.LastIndex(line, "=")
	return at > 0 && !scan.SeparatorLine.MatchString(line) && !strings.ContainsAny(line[at:], ",;\t")
}

func (f Fixed) readSettings(d *scan.Document) error {
	for rows := d.Rows(); rows.Next(); {
		setting, _, _ := strings.Cut(rows.Line, " #")
		if err := f.Set(setting); err != nil {
			return rows.Errorf("%w", err)
		}
	}
	return nil
}

// wrongValue matches what people wrongly write for a value, and never as a column's name.
var wrongValue = regexp.MustCompile(`(?i)^(true|false|yes|no|on|off|nan|n/?a|[-+#\d].*)$`)

// isTitleOrHeader reports whether a row above the values may be skipped. A row
// with a bad value may not, since skipping it would leave its variable free.
func isTitleOrHeader(cells []string) bool {
	last := cells[len(cells)-1]
	return !scan.LooksNumeric(last) && (len(cells) != 2 || !wrongValue.MatchString(last))
}

func (f Fixed) readTable(d *scan.Document) error {
	next := records(d)
	var sawValue, sawHeader bool
	for {
		row, err := next()
		switch {
		case errors.Is(err, io.EOF) && sawValue:
			return nil
		case errors.Is(err, io.EOF):
			return d.ErrorfAt(0, "no row of it is a name and a whole number; give it those two columns, in that order")
		case err != nil:
			return err
		case !sawValue && !sawHeader && row.LineNumber <= scan.MaxTitles && isTitleOrHeader(row.Cells):
			sawHeader = isHeader(row)
			continue
		case len(row.Cells) != 2:
			err = fmt.Errorf("expected a name and a value, and found %s", scan.Excerpt(strings.Join(row.Cells, " ")))
		default:
			err = f.add(scan.CanonicalLabel(row.Cells[0]), row.Cells[1])
		}
		sawValue = true
		if err != nil {
			return scan.ErrorAt(d.FileName, row.LineNumber, err)
		}
	}
}
