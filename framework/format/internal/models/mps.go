package models

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

var mpsStart = regexp.MustCompile(`(?im)^ROWS[ \t]*\n(\s*\*.*\n)*\s*[NLGE]\s`)

// IsMPS reports whether a text starts as only an MPS file does.
func IsMPS(start string) bool { return mpsStart.MatchString(start) }

// mpsFile is a file in the MPS format, as it is being read.
type mpsFile struct {
	draft
	fixedLayout bool
	line        int

	section   string
	objective string // the name of its row
	namedOn   int    // the line on which OBJNAME gave that, or 0
	rows      []mpsRow
	rowOf     map[string]int
	columnOf  map[string]model.Var
	bounded   []boundsGiven // by column

	amongIntegers bool
	vectors       map[string]string       // the name of the vector of each section
	quadraticRow  int                     // that the present section's products belong to
	offDiagonal   map[[2]model.Var]qEntry // of the present section, without those whose mirror image has come
	boundAgain    int                     // the first line that changes a bound which the file has set, or 0
}

// ReadMPS reads and compiles a model in the free or the fixed layout of MPS.
func ReadMPS(r *codec.Reader) error {
	f, err := parseMPS(r, false)
	if err != nil {
		// Only the fixed layout allows spaces in names. Whichever reading gets further has the better error.
		if fixed, fixedErr := parseMPS(r, true); fixedErr == nil || fixed.line > f.line && fixed.hasSpaceInAName() {
			f, err = fixed, fixedErr
		}
	}
	if err != nil {
		return err
	}
	if err := f.checkObjective(); err != nil {
		return err
	}
	f.requireRows()
	f.warnOfRepeatedBounds()
	if err := f.applyDefaultBounds(); err != nil {
		return err
	}
	f.dropHelpers()
	return f.declareAndCompile()
}

func (f *mpsFile) hasSpaceInAName() bool {
	return slices.ContainsFunc(f.rows, func(r mpsRow) bool { return strings.Contains(r.name, " ") }) ||
		slices.ContainsFunc(f.columns, func(c column) bool { return strings.Contains(c.name, " ") })
}

func parseMPS(r *codec.Reader, fixedLayout bool) (*mpsFile, error) {
	f := &mpsFile{
		draft: draft{reader: r}, fixedLayout: fixedLayout,
		rowOf: map[string]int{}, columnOf: map[string]model.Var{}, vectors: map[string]string{},
	}
	f.model.Sense = maxcut.Minimize
	var fields []string
	for line := range strings.Lines(r.Content) {
		f.line++
		fields = slices.AppendSeq(fields[:0], strings.FieldsSeq(line))
		var err error
		switch {
		case len(fields) == 0:
		case fields[0][0] == '*' && (line[0] == '*' || !f.isName(fields)):
			f.readComment(fields[0])
		case f.section == "ENDATA":
			err = f.errorf("expected nothing after ENDATA, and found %s", scan.Excerpt(fields[0]))
		case line[0] > ' ' && f.isHeading(fields):
			err = f.startSection(strings.ToUpper(fields[0]), fields[1:])
		case fixedLayout:
			err = f.readEntry(fixedFields(line))
		default:
			err = f.readEntry(fields)
		}
		if err != nil {
			return f, err
		}
	}
	if f.section != "ENDATA" {
		return f, f.errorf("the file stops before its ENDATA, so it may be cut short")
	}
	return f, nil
}

func (f *mpsFile) errorf(format string, args ...any) error { return f.errorAt(f.line, format, args...) }

// isName tells an indented comment from an entry whose name starts with an asterisk.
func (f *mpsFile) isName(fields []string) bool {
	word := fields[0]
	_, isRow := f.rowOf[word]
	_, isColumn := f.columnOf[word]
	if isRow || isColumn || f.section == "COLUMNS" && word != "*" {
		return true
	}
	if len(fields) < 3 {
		return false
	}
	_, standsBeforeRow := f.rowOf[fields[1]]
	return standsBeforeRow && scan.LooksNumeric(fields[2])
}

// readComment takes the sense from the comment in which PuLP writes it.
func (f *mpsFile) readComment(word string) {
	if strings.EqualFold(word, "*SENSE:Maximize") && len(f.rows) == 0 {
		f.model.Sense = maxcut.Maximize
	}
}

// fixedFields returns the fields of a line by their columns, without the empty ones.
func fixedFields(line string) (fields []string) {
	starts := []int{0, 4, 14, 24, 39, 49, len(line)}
	for i, start := range starts[:len(starts)-1] {
		if start >= len(line) {
			break
		}
		if field := strings.TrimSpace(line[start:min(len(line), starts[i+1])]); field != "" {
			fields = append(fields, field)
		}
	}
	return fields
}

// mpsSections says how many words may follow each heading.
var mpsSections = map[string]int{
	"NAME": 99, "OBJSENSE": 1, "OBJSENS": 1, "OBJNAME": 1, "ROWS": 0, "LAZYCONS": 0, "USERCUTS": 0, "COLUMNS": 0, "RHS": 0, "RANGES": 0, "BOUNDS": 0,
	"QUADOBJ": 0, "QMATRIX": 0, "QSECTION": 1, "QCMATRIX": 1, "ENDATA": 0,
}

// isHeading is given a line that is not indented. In the free layout, an entry need not be either.
func (f *mpsFile) isHeading(fields []string) bool {
	word := strings.ToUpper(fields[0])
	most, known := mpsSections[word]
	if word == "NAME" {
		return f.section == ""
	}
	isValue := strings.HasPrefix(f.section, "OBJ")
	return known && len(fields) <= 1+most || len(fields) == 1 && !isValue
}

func (f *mpsFile) startSection(name string, words []string) error {
	if err := f.checkMirrors(); err != nil {
		return err
	}
	f.section = name
	switch name {
	case "OBJSENSE", "OBJSENS", "OBJNAME":
		if len(words) > 0 {
			return f.readEntry(words)
		}
	case "QUADOBJ", "QMATRIX":
		return f.startProducts(f.objective)
	case "QSECTION", "QCMATRIX":
		return f.startProducts(cmp.Or(strings.Join(words, " "), f.objective))
	}
	return nil
}

func (f *mpsFile) readEntry(fields []string) error {
	switch f.section {
	case "", "NAME":
		return f.errorf("expected a section such as ROWS, and found %s", scan.Excerpt(fields[0]))
	case "OBJSENSE", "OBJSENS":
		return f.readSense(fields)
	case "OBJNAME":
		f.objective = strings.Join(fields, " ")
		f.namedOn = f.line
		return nil
	case "ROWS", "LAZYCONS", "USERCUTS":
		return f.readRow(fields)
	case "COLUMNS":
		return f.readCoefficients(withoutComment(fields))
	case "RHS", "RANGES":
		return f.readVector(withoutComment(fields))
	case "BOUNDS":
		return f.readBound(fields)
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX":
		return f.readProduct(fields)
	}
	return f.errorf("cutwork cannot solve what stands under %s; if that is no misspelt heading, write it with binary variables and constraints", scan.Excerpt(f.section))
}

// withoutComment drops what follows a lone dollar sign, which is how GLPK marks an empty column.
func withoutComment(fields []string) []string {
	if at := slices.Index(fields, "$"); at > 0 {
		return fields[:at]
	}
	return fields
}

func (f *mpsFile) readSense(fields []string) error {
	word := strings.Join(fields, " ")
	switch sections[strings.ToLower(word)] {
	case toMaximise:
		f.model.Sense = maxcut.Maximize
	case toMinimise:
		f.model.Sense = maxcut.Minimize
	default:
		return f.errorf("the sense is MAX or MIN, not %s", scan.Excerpt(word))
	}
	return nil
}
