// Package format reads and writes instance and solution files.
//
// Readers take text as people save it: in UTF-8, UTF-16 or Windows-1252, with
// any line ends and separators, perhaps packed. Where a file could mean two
// things they stop and name the option that decides. docs/formats.md has the rules.
package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/internal/suggest"
	"github.com/cutwork-dev/cutwork/framework/internal/text"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// Options say how to read an instance. The zero value detects everything. Each
// is named as its flag is on the command line, which is how messages refer to it.
type Options struct {
	Format string       `json:"format,omitempty"` // one of [Names]
	Sense  maxcut.Sense `json:"sense,omitempty"`  // in place of the format's own
	// Problem picks one of a file that holds several, from 1.
	Problem int `json:"problem,omitempty"`
	// Weight names the column of an edge table that holds the weights, or is "none".
	Weight string `json:"weight,omitempty"`
	// Header is "yes" or "no": whether the first row of an edge table names its columns.
	Header string `json:"header,omitempty"`
	// Decimal is "point" or "comma". The other mark may then group thousands.
	Decimal string `json:"decimal,omitempty"`
	// Separator is "comma", "semicolon", "bar", "tab" or "space".
	Separator string `json:"separator,omitempty"`
	// Vartype is "binary" or "spin", for a coo file that does not say.
	Vartype string `json:"vartype,omitempty"`
	// Compile may be nil. It fixes variables in any instance, and sets the penalties of a model.
	Compile *model.Options `json:"-"`
}

func (o Options) compiling() model.Options { return *cmp.Or(o.Compile, &model.Options{}) }

// Check reports an option that has no meaning.
func (o Options) Check() error {
	if o.Format != "" {
		if _, err := lookup(o.Format); err != nil {
			return err
		}
	}
	for _, option := range [][]string{
		{"sense", string(o.Sense), "max", "min"},
		{"header", o.Header, "yes", "no"},
		{"decimal", o.Decimal, "point", "comma"},
		{"vartype", strings.ToLower(o.Vartype), "binary", "spin"},
		append([]string{"separator", o.Separator}, slices.Sorted(maps.Keys(separators))...),
	} {
		if name, value, choices := option[0], option[1], option[2:]; value != "" && !slices.Contains(choices, value) {
			return fmt.Errorf("%s cannot be %q%s", name, value, suggest.Hint(value, choices))
		}
	}
	if o.Problem < 0 {
		return fmt.Errorf("problems count from 1, so there is no problem %d", o.Problem)
	}
	return nil
}

// codec is one format.
type codec struct {
	name       string
	kind       maxcut.Kind
	sense      maxcut.Sense
	extensions []string
	fromZero   bool // its first index
	twice      bool // an entry off the diagonal counts twice
	offset     bool // it holds a constant
	labelled   bool // it holds names
	table      bool // it has columns or attributes to choose the weight from
	square     bool // it is a matrix, so (i, j) and (j, i) are different entries
	sums       bool // a pair may well come more than once, which needs no warning
	spins      bool // it holds an Ising model too
	untyped    bool // it need not say whether it holds spins, so --vartype may
	floats     bool // its numbers are nearly always rounded for the search, which needs no warning
	ownSyntax  bool // it is not made of rows and fields

	read  func(*reader) error
	write func(*writer) error
}

func codecs() []codec {
	const cut, qubo, high, low = maxcut.KindCut, maxcut.KindQUBO, maxcut.Maximize, maxcut.Minimize
	dot := strings.Fields
	return []codec{
		{name: "rudy", kind: cut, sense: high, extensions: dot(".rudy .rud .mc .gset"), read: readTriples, write: writeTriples},
		{name: "mtx", kind: cut, sense: high, extensions: dot(".mtx .mm"), square: true, read: readMatrixMarket, write: writeMatrixMarket},
		{name: "dimacs", kind: cut, sense: high, extensions: dot(".dimacs .col .clq"), read: readDIMACS, write: writeDIMACS},
		{name: "metis", kind: cut, sense: high, extensions: dot(".metis .graph .mgraph"), read: readMETIS, write: writeMETIS},
		{name: "edgelist", kind: cut, sense: high, extensions: dot(".edgelist .edges .el"), labelled: true, table: true, read: readEdgeTable, write: writeEdgeList},
		{name: "csv", kind: cut, sense: high, extensions: dot(".csv .tsv"), labelled: true, table: true, read: readEdgeTable, write: writeCSV},
		{name: "matrix", kind: cut, sense: high, extensions: dot(".matrix .mat"), square: true, read: readMatrix, write: writeMatrix},
		{name: "orlib", kind: qubo, sense: high, twice: true, read: readORLibrary, write: writeORLibrary},
		{name: "biqmac-qubo", kind: qubo, sense: low, extensions: dot(".sparse"), twice: true, read: readTriples, write: writeTriples},
		{name: "mqlib-qubo", kind: qubo, sense: high, twice: true, read: readTriples, write: writeTriples},
		{name: "bq", kind: qubo, sense: low, extensions: dot(".bq"), read: readTriples, write: writeTriples},
		{name: "qbsolv", kind: qubo, sense: low, extensions: dot(".qubo"), fromZero: true, read: readQbsolv, write: writeQbsolv},
		{name: "coo", kind: qubo, sense: low, extensions: dot(".coo"), fromZero: true, spins: true, untyped: true, read: readCOO, write: writeCOO},
		{name: "qs", kind: qubo, sense: low, extensions: dot(".qs"), twice: true, offset: true, read: readQS, write: writeQS},
		{name: "qubo-matrix", kind: qubo, sense: low, square: true, sums: true, read: readQUBOMatrix, write: writeMatrix},
		{name: "ising", kind: maxcut.KindIsing, sense: low, extensions: dot(".ising"), read: readTriples, write: writeTriples},
		{name: "graphml", kind: cut, sense: high, extensions: dot(".graphml"), labelled: true, table: true, ownSyntax: true, read: readGraphML, write: writeGraphML},
		{name: "npy", kind: cut, sense: high, extensions: dot(".npy"), square: true, ownSyntax: true, read: readNumPy, write: writeNumPy},
		{name: "terms", kind: qubo, sense: low, extensions: dot(".terms"), labelled: true, table: true, sums: true, read: readEdgeTable, write: writeTerms},
		{name: "bqm", kind: qubo, sense: low, extensions: dot(".bqm"), labelled: true, offset: true, spins: true, ownSyntax: true, read: readBQM, write: writeBQM},
		{name: "lp", kind: qubo, sense: low, extensions: dot(".lp"), labelled: true, offset: true, ownSyntax: true, read: readLP, write: writeLP},
		{name: "opb", kind: qubo, sense: low, extensions: dot(".opb"), ownSyntax: true, read: readOPB, write: writeOPB},
	}
}

// Names returns the names of the instance formats.
func Names() (names []string) {
	for _, c := range codecs() {
		names = append(names, c.name)
	}
	return names
}

// ByExtension returns the format that a file's name suggests, or "".
func ByExtension(name string) string {
	for _, c := range codecs() {
		if slices.Contains(c.extensions, extensionOf(name)) {
			return c.name
		}
	}
	return ""
}

func extensionOf(name string) string {
	return filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".xz"))
}

// withoutPacking drops the extension of a packing that is read, and never written.
func withoutPacking(name string) string {
	return strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), ".bz2"), ".zip")
}

func lookup(name string) (codec, error) {
	i := slices.Index(Names(), strings.ToLower(name))
	if i < 0 {
		return codec{}, fmt.Errorf("there is no format %q%s", name, suggest.Hint(name, Names()))
	}
	return codecs()[i], nil
}

// Error is a fault in a file.
type Error struct {
	File string
	Line int // from 1, or 0 if no one line is at fault
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

func fileError(file string, line int, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err // would name the file a second time
	}
	if lineErr, ok := errors.AsType[*text.LineError](err); ok {
		line, err = lineErr.Line, lineErr.Err
	}
	return &Error{File: file, Line: line, Err: err}
}

// ReadFile reads the instance in a file.
func ReadFile(path string, options Options) (*Instance, error) {
	return readPath(path, func(r io.Reader) (*Instance, error) { return Read(r, path, options) })
}

func readPath[T any](path string, read func(io.Reader) (*T, error)) (*T, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError(path, 0, err)
	}
	defer file.Close()
	return read(file)
}

// Read reads an instance. The name appears in messages, and its extension
// settles what the content leaves open.
func Read(r io.Reader, name string, options Options) (*Instance, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	instance, err := read(r, name, options)
	if err != nil {
		return nil, blameExtension(withoutPacking(name), err)
	}
	compiling := options.compiling()
	if compiling.Penalty.Sign() != 0 && instance.Compiled == nil {
		return nil, fileError(name, 0, fmt.Errorf("--penalty is for the constraints of a model, and the %s format has none", instance.Format))
	}
	if len(compiling.Fixed) > 0 && instance.Compiled == nil {
		if err := instance.Fix(compiling.Fixed); err != nil {
			return nil, err
		}
	}
	return instance, nil
}

func read(r io.Reader, name string, options Options) (*Instance, error) {
	d, err := openText(r, name, options, npyMagic, arraysMagic)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(d.Content, arraysMagic) {
		return d.readArrays()
	}
	switch format := cmp.Or(strings.ToLower(options.Format), d.findOwnSyntax()); {
	case strings.HasPrefix(d.Content, npyMagic):
		return d.readArray()
	case hasOwnSyntax(format):
		return d.readAs(format)
	}
	if err := d.findLayout(); err != nil {
		return nil, err
	}
	if options.Format != "" {
		return d.readAs(options.Format)
	}
	if err := d.refuseForeign(); err != nil {
		return nil, err
	}
	return d.detect()
}
